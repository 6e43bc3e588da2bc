//! Tests of the columns that say on which days a flight runs, and when it lands.
//!
//! The traveller must land on Tuesday 6 May 2031, and fly back on the Wednesday.

use kticket::jiff::civil::date;
use pretty_assertions::assert_eq;

use super::ruling_out::{
    Cells, DAILY_TIMES, DATES, NO_OTHER_COLUMNS, OtherColumns, Setting, dated_options,
};
use crate::table_support::{accepted, error_message};

#[test]
fn days_of_the_week_by_name() {
    let headers = ["days", "Days of operation", "frequency", "day", "Verkehrstage"];
    let values = [
        Cells { bad: "Sat Sun", good: "Mon-Fri" },
        Cells { bad: "weekends", good: "weekdays" },
        Cells { bad: "Mon,Wed,Fri", good: "Tues and Wed" },
        Cells { bad: "Fri-Mon", good: "Su-We" },
        Cells { bad: "Daily except Tue", good: "every day" },
        Cells { bad: "M-W-F--", good: "MTWTFSS" },
        Cells { bad: "1.3.5..", good: "1234567" },
        Cells { bad: "MWF", good: "TuW" },
    ];
    Setting::dated(DAILY_TIMES).assert_rules_out(&headers, &values);
}

#[test]
fn days_of_the_week_by_number() {
    let values = [
        Cells { bad: "135", good: "2345" },
        Cells { bad: "1010100", good: "0110000" },
        Cells { bad: "6-7", good: "1-5" },
        Cells { bad: "1", good: "2,3" },
        Cells { bad: "X2", good: "X67" },
    ];
    Setting::dated(DAILY_TIMES).assert_rules_out(&["days", "dayOfWeek", "operates"], &values);
}

#[test]
fn days_of_the_week_in_a_column_each() {
    let headers = ["Mon;Tue;Wed", "runs_monday;runs_tuesday;runs_wednesday"];
    let values = [
        Cells { bad: "1;0;1", good: "0;1;1" },
        Cells { bad: "x;;x", good: ";x;x" },
        Cells { bad: "Y;N;Y", good: "N;Y;Y" },
    ];
    Setting::dated(DAILY_TIMES).assert_rules_out(&headers, &values);
}

/// A flight at 24:30 in Monday's timetable leaves on Tuesday.
#[test]
fn hours_past_24_belong_to_the_next_day() {
    let values = [Cells { bad: "Tue;24:30;26:00", good: "Mon Tue;24:30;26:00" }];
    Setting::dated(NO_OTHER_COLUMNS).assert_rules_out(&["days;departs;arrives"], &values);
}

#[test]
fn seasons() {
    let headers = [
        "valid_from;valid_to",
        "start date;end date",
        "effective;discontinued",
        "first day;last day",
        "season_start;season_end",
    ];
    let values = [
        Cells { bad: "2031-05-07;2031-09-30", good: "2031-05-06;2031-05-07" },
        Cells { bad: "20310101;20310505", good: "20310101;99991231" },
        Cells { bad: "1 Jun;30 Sep", good: "1 Nov;31 May" },
        Cells { bad: "2031-05-07;", good: ";2031-05-07" },
        Cells { bad: "48000;48100", good: "47900;48000" },
    ];
    Setting::dated(DAILY_TIMES).assert_rules_out(&headers, &values);
}

#[test]
fn days_of_travel() {
    let assert_leaves_on_sixth_of_may = |headers: &str, cells: &str| {
        let table = accepted(&format!("from;to;fare;{headers}\nA;B;5;{cells}"), &dated_options());
        let departures = table.timetable().unwrap().departures();
        let days: Vec<_> = departures.map(|flight| flight.departs.date()).collect();
        assert_eq!(days, [date(2031, 5, 6)], "{headers}");
    };
    assert_leaves_on_sixth_of_may("year;month;day", "2031;5;6");
    assert_leaves_on_sixth_of_may("Date;Month;Year", "6;May;31");
    assert_leaves_on_sixth_of_may("MONTH;DAY_OF_MONTH;DAY_OF_WEEK", "5;6;2");
    assert_leaves_on_sixth_of_may("date", "47974");
    assert_leaves_on_sixth_of_may("departure", "47974.375");
    assert_leaves_on_sixth_of_may("date", "Tue, May 6");
    assert_leaves_on_sixth_of_may("when", "6 May");
    assert_leaves_on_sixth_of_may(
        "start date;start time;end date;end time",
        "2031-05-06;23:00;2031-05-07;01:00",
    );
}

#[test]
fn a_duration_of_a_day_or_more_lands_too_late() {
    let hours_and_minutes = Cells { bad: "30h 15m", good: "3h 5m" };
    let values = [
        hours_and_minutes,
        Cells { bad: "24:00", good: "23:59" },
        Cells { bad: "26 hr 30 min", good: "2 hr 30 min" },
        Cells { bad: "P1DT2H", good: "PT3H" },
        Cells { bad: "1440", good: "185" },
        Cells { bad: "26h30", good: "2h30" },
        Cells { bad: "1 day, 2:00:00", good: "0 days 02:30:00" },
        Cells { bad: "26.5", good: "2.17" },
        Cells { bad: "93600", good: "7200" },
    ];
    let setting = Setting::dated(DATES);
    setting.assert_rules_out(&["duration", "travelDuration", "elapsed", "flight time"], &values);
    setting.assert_rules_out(&["Dauer"], &[hours_and_minutes]);
    setting.assert_rules_out(&["duration_hours", "hours"], &[Cells { bad: "26", good: "3" }]);
}

#[test]
fn another_column_gives_the_day_of_a_time_of_arrival() {
    let setting = Setting::dated(OtherColumns {
        headers: "date;departure;arrival",
        out: "2031-05-06;09:00;13:00",
        back: "2031-05-07;09:00;13:00",
    });
    let days_ahead = [Cells { bad: "1", good: "0" }, Cells { bad: "+2", good: "" }];
    setting.assert_rules_out(&["days_ahead", "arrival day", "next_day", "+days"], &days_ahead);

    let durations = [Cells { bad: "28:00", good: "4:00" }, Cells { bad: "20h", good: "14h" }];
    setting.assert_rules_out(&["duration"], &durations);
}

#[test]
fn the_two_times_alone_show_a_landing_on_the_next_day() {
    let values = [
        Cells { bad: "7:05p;7:05a", good: "7:05a;7:05 P" },
        Cells { bad: "23:10;25:40", good: "23:10;23:59" },
        Cells { bad: "2310;2540", good: "0705;905" },
        Cells { bad: "20:00-05:00;22:00+01:00", good: "10:00+01:00;08:00-05:00" },
    ];
    Setting::dated(DATES).assert_rules_out(&["departure;arrival", "dep_time;arr_time"], &values);
}

/// Asserts that a table of two flights is refused with a message that contains `complaint`. `rows`
/// are the flights' cells in the further columns `headers`.
#[track_caller]
fn assert_refused(headers: &str, rows: [&str; 2], complaint: &str) {
    let [first, second] = rows;
    let text = format!("from,to,fare,{headers}\nA,B,5,{first}\nA,B,5,{second}");
    let message = error_message(&text, &dated_options());
    assert!(message.contains(complaint), "{message}\nin {text}");
}

#[test]
fn a_time_that_cannot_be_read_names_its_row() {
    assert_refused("departure,arrival", ["soon,later"; 2], "row 2, column 4");
    assert_refused("date,dep,arr", ["2031-05-06,9:61,10:99"; 2], "row 2, column 5");
    assert_refused("days", ["Mon", "0"], "row 3, column 4");
    assert_refused("mon,tue", ["1,0", "1,maybe"], "row 3, column 5");
    assert_refused(
        "valid from,valid to",
        ["2031-01-01,2031-02-01", "2031-01-01,autumn"],
        "row 3, column 5",
    );
    assert_refused("year,month,day", ["2031,2,28", "2031,2,29"], "row 3, column 6");
    assert_refused("date,duration", ["2031-05-06,3h", "2031-05-06,long"], "row 3, column 5");
}

/// In each table the first flight is possible, and the second is not.
#[test]
fn an_end_before_its_start_is_refused() {
    assert_refused(
        "valid from,valid to",
        ["2031-01-01,2031-02-01", "2031-03-01,2031-02-01"],
        "season end before",
    );
    // Without offsets, the clocks at the two ends may differ by up to 26 hours.
    assert_refused(
        "departs,arrives",
        ["2031-01-02 12:00,2031-01-01 10:00", "2031-01-02 12:00,2031-01-01 09:59"],
        "row 3, column 5",
    );
    assert_refused(
        "departs,arrives",
        ["2031-01-02 12:00Z,2031-01-02 13:00+01:00", "2031-01-02 12:00Z,2031-01-02 12:59+01:00"],
        "land before it leaves",
    );
}

#[test]
fn a_header_alone_is_refused_for_its_lack_of_rows_and_not_of_dates() {
    for text in ["from,to,fare,date", "from,to,fare,departs,arrives", "from,to,fare"] {
        assert_eq!(error_message(text, &dated_options()), "the table has no rows of fares");
    }
}
