//! Recognises the English names of countries and states, as in `Paris, France`.
//!
//! The lists leave out the names that are more often a city's, such as Singapore and New York.

use super::name::folded;

/// The [`folded`] names of countries, separated by `|`.
const COUNTRIES: &str = "\
    afghanistan|albania|algeria|angola|argentina|armenia|australia|austria|azerbaijan|bahamas|\
    bangladesh|belarus|belgium|benin|bhutan|bolivia|bosnia and herzegovina|botswana|brazil|\
    bulgaria|burkina faso|burundi|cambodia|cameroon|canada|chad|chile|china|colombia|congo|\
    costa rica|cote d ivoire|croatia|cuba|cyprus|czech republic|czechia|denmark|\
    dominican republic|ecuador|egypt|el salvador|england|eritrea|estonia|ethiopia|fiji|finland|\
    france|gabon|gambia|georgia|germany|ghana|greece|guinea|guyana|haiti|honduras|hungary|\
    iceland|india|indonesia|iran|iraq|ireland|israel|italy|ivory coast|jamaica|japan|jordan|\
    kazakhstan|kenya|korea|kosovo|kyrgyzstan|laos|latvia|lebanon|liberia|libya|lithuania|\
    madagascar|malawi|malaysia|maldives|mali|mauritania|mexico|moldova|mongolia|montenegro|\
    morocco|mozambique|myanmar|namibia|nepal|netherlands|new zealand|nicaragua|niger|nigeria|\
    north macedonia|norway|oman|pakistan|papua new guinea|paraguay|peru|philippines|poland|\
    portugal|puerto rico|qatar|romania|russia|rwanda|saudi arabia|scotland|senegal|serbia|\
    sierra leone|slovakia|slovenia|somalia|south africa|south korea|spain|sri lanka|sudan|\
    suriname|sweden|switzerland|syria|taiwan|tajikistan|tanzania|thailand|togo|tunisia|turkey|\
    turkiye|turkmenistan|uae|uganda|ukraine|united arab emirates|united kingdom|united states|\
    uruguay|usa|uzbekistan|venezuela|vietnam|wales|yemen|zambia|zimbabwe";

/// The [`folded`] names of the states of the USA, Canada and Australia, separated by `|`.
const STATES: &str = "\
    alabama|alaska|alberta|arizona|arkansas|british columbia|california|colorado|connecticut|\
    delaware|florida|hawaii|idaho|illinois|indiana|iowa|kansas|kentucky|louisiana|maine|manitoba|\
    maryland|massachusetts|michigan|minnesota|mississippi|missouri|montana|nebraska|nevada|\
    new brunswick|new hampshire|new jersey|new mexico|new south wales|newfoundland|\
    north carolina|north dakota|nova scotia|ohio|oklahoma|ontario|oregon|pennsylvania|queensland|\
    rhode island|saskatchewan|south australia|south carolina|south dakota|tasmania|tennessee|\
    texas|utah|vermont|virginia|west virginia|western australia|wisconsin|wyoming";

/// Returns whether `text` is the name of a country or a state.
pub(crate) fn is_region_name(text: &str) -> bool {
    let name: String = folded(text);
    COUNTRIES.split('|').chain(STATES.split('|')).any(|region| region == name)
}
