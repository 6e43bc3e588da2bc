//! Works out which currency a shared sign, such as `$` or `kr`, means in a number format's locale.

/// A sign that several currencies share.
struct SharedSign {
    /// The sign, in lower case and without a final point.
    sign: &'static str,
    /// The countries in whose locales the sign is replaced by a currency's code.
    countries: &'static [Country],
}

/// A country that writes its currency with a shared sign.
struct Country {
    /// The country's code in ISO 3166, as it appears in a locale's tag.
    code: &'static str,
    /// The currency's code in ISO 4217.
    currency: &'static str,
    /// The Windows identifiers (LCIDs) of the country's locales.
    locale_ids: &'static [u16],
}

const SHARED_SIGNS: [SharedSign; 6] = [
    SharedSign {
        sign: "$",
        countries: &[
            Country { code: "CA", currency: "CAD", locale_ids: &[0x1009, 0x0c0c] },
            Country { code: "AU", currency: "AUD", locale_ids: &[0x0c09] },
            Country { code: "NZ", currency: "NZD", locale_ids: &[0x1409, 0x0481] },
            Country { code: "SG", currency: "SGD", locale_ids: &[0x1004, 0x4809] },
            Country { code: "HK", currency: "HKD", locale_ids: &[0x0c04, 0x3c09] },
            Country { code: "TW", currency: "TWD", locale_ids: &[0x0404] },
            Country { code: "MX", currency: "MXN", locale_ids: &[0x080a] },
            Country { code: "AR", currency: "ARS", locale_ids: &[0x2c0a] },
            Country { code: "CL", currency: "CLP", locale_ids: &[0x340a, 0x047a] },
            Country { code: "CO", currency: "COP", locale_ids: &[0x240a] },
            Country { code: "UY", currency: "UYU", locale_ids: &[0x380a] },
            Country { code: "DO", currency: "DOP", locale_ids: &[0x1c0a] },
            Country { code: "CU", currency: "CUP", locale_ids: &[0x5c0a] },
            Country { code: "JM", currency: "JMD", locale_ids: &[0x2009] },
            Country { code: "BZ", currency: "BZD", locale_ids: &[0x2809] },
            Country { code: "TT", currency: "TTD", locale_ids: &[0x2c09] },
            Country { code: "BN", currency: "BND", locale_ids: &[0x083e] },
        ],
    },
    SharedSign {
        sign: "kr",
        countries: &[
            Country { code: "NO", currency: "NOK", locale_ids: &[0x0414, 0x0814, 0x043b] },
            Country { code: "SE", currency: "SEK", locale_ids: &[0x041d, 0x083b] },
            Country { code: "DK", currency: "DKK", locale_ids: &[0x0406] },
            Country { code: "FO", currency: "DKK", locale_ids: &[0x0438] },
            Country { code: "GL", currency: "DKK", locale_ids: &[0x046f] },
            Country { code: "IS", currency: "ISK", locale_ids: &[0x040f] },
        ],
    },
    SharedSign {
        sign: "¥",
        countries: &[
            Country { code: "JP", currency: "JPY", locale_ids: &[0x0411] },
            Country {
                code: "CN",
                currency: "CNY",
                locale_ids: &[0x0804, 0x0451, 0x0478, 0x0480, 0x0850],
            },
        ],
    },
    SharedSign {
        sign: "rs",
        countries: &[
            Country { code: "IN", currency: "INR", locale_ids: &[0x4009, 0x0439] },
            Country { code: "PK", currency: "PKR", locale_ids: &[0x0420] },
            Country { code: "LK", currency: "LKR", locale_ids: &[0x0849, 0x045b] },
        ],
    },
    SharedSign {
        sign: "£",
        countries: &[Country { code: "EG", currency: "EGP", locale_ids: &[0x0c01] }],
    },
    SharedSign {
        sign: "₩",
        countries: &[Country { code: "KP", currency: "KPW", locale_ids: &[] }],
    },
];

/// The United States are not among the [`SHARED_SIGNS`], because their `$` is still printed as `$`.
const UNITED_STATES: Country =
    Country { code: "US", currency: "USD", locale_ids: &[0x0409, 0x540a, 0x045c, 0x0475] };

/// Returns whether a `locale` such as `409` or `en-US` belongs to the United States.
pub(super) fn is_of_united_states(locale: &str) -> bool {
    UNITED_STATES.has_locale(locale)
}

/// Returns the code of the currency that a shared `sign` means in `locale`, such as `SEK` for `kr`
/// in `41D`. Returns `None` if the sign is not shared, or the locale is not listed for it.
///
/// A locale is either an identifier in hexadecimal, or a tag such as `en-CA`. Anything after a
/// comma is ignored.
pub(super) fn currency_of_sign(sign: &str, locale: &str) -> Option<&'static str> {
    let sign = sign.trim_end_matches('.').to_lowercase().replace('￥', "¥");
    let shared_sign = SHARED_SIGNS.iter().find(|shared| shared.sign == sign)?;
    let country = shared_sign.countries.iter().find(|country| country.has_locale(locale))?;
    Some(country.currency)
}

impl Country {
    /// Returns whether a `locale` such as `1009` or `en-CA` belongs to this country.
    fn has_locale(&self, locale: &str) -> bool {
        let locale = locale.split(',').next().unwrap_or_default();
        // Only the low 16 bits of the number identify the locale. The others are for calendars.
        if let Ok(number) = u32::from_str_radix(locale, 16)
            && self.locale_ids.contains(&(number as u16))
        {
            return true;
        }
        let mut subtags_after_language = locale.split(['-', '_']).skip(1);
        subtags_after_language.any(|subtag| subtag.eq_ignore_ascii_case(self.code))
    }
}
