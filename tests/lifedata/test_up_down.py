import math
from datetime import datetime

import numpy as np
import pytest
from scipy import stats

import rbd_editor as rbd
from rbd_editor.common.dates import read_date
from rbd_editor.formats.log_layout import UP_DOWN_LOG
from rbd_editor.formats.log_tables import log_rows
from rbd_editor.formats.tables.reading import read_content


def outage(failed, restored, unit="A"):
    return {
        "unit": unit,
        "failed": f"2024-03-{failed}",
        "restored": restored and f"2024-03-{restored}",
    }


def test_durations():
    log = rbd.up_down_log([(100, 2), (200, 8), (60, None)], confidence=0.8)
    assert (log.mtbf, log.mttr) == (180, 5) and log.unavailability == pytest.approx(10 / 370)
    assert (log.repair.law.mu, log.repair.law.sigma) == pytest.approx((math.log(4), math.log(2)))
    assert log.mtbf_bounds == pytest.approx(720 / stats.chi2.ppf([0.9, 0.1], [6, 4]))
    assert log.mttr_bounds == pytest.approx(20 / stats.chi2.ppf([0.9, 0.1], 4))


def test_the_bounds_on_availability_cover_it():
    generator = np.random.default_rng(2)
    logs = (generator.exponential([90, 10], (4, 2)).tolist() for _ in range(300))
    bounds = np.array([rbd.up_down_log(rows, "exponential").availability_bounds for rows in logs])
    assert np.mean(bounds > 0.9, axis=0) == pytest.approx([0.05, 0.95], abs=0.03)


def test_dates_in_any_order_with_a_unit_that_never_failed_and_one_still_down():
    rows = [outage("08", "09"), outage("03", "05"), outage("10", "", "B"), {"unit": "C"}]
    log = rbd.up_down_log(
        rows, "exponential", since="2024-03-01", until=datetime(2024, 3, 11), time_unit="d"
    )
    assert (log.total.up_time, log.total.down_time) == (7 + 9 + 10, 4)
    assert (log.mtbf, log.mttr, log.availability) == pytest.approx((26 / 3, 2, 26 / 30))
    assert log.repair.law.rate == pytest.approx(2 / 4) and not log.warnings
    assert log.units["C"].mtbf is None


def test_an_outage_with_no_known_time_up_does_not_lower_the_availability():
    log = rbd.up_down_log([outage("03", "05"), outage("08", "09")])
    assert (log.mtbf, log.mttr, log.availability) == (72, 36, 0.75) and len(log.warnings) == 2


def test_the_figures_stand_without_a_repair_law():
    log = rbd.up_down_log([(9, 1), (9, 1)])
    assert log.availability == 0.9 and log.repair is None and "exponential" in log.no_repair


@pytest.mark.parametrize(
    ("rows", "options", "words"),
    [
        ([outage("03", "09"), outage("05", "06")], {}, "row 2: the unit is still down"),
        ([outage("03", "02")], {}, "before it fails"),
        ([outage("03", "04")], {"since": "2024-03-04"}, "outside"),
        ([outage("03", "04")], {"time_unit": "km"}, "km"),
        ([outage("03", "04"), (5, 1)], {}, "not both"),
        ([(5, None), (7, 1)], {}, "row 2: the unit is still up"),
        ([(5, -1)], {}, "down"),
        ([5], {}, "pair"),
        ([], {}, "no durations"),
    ],
)
def test_faults_are_named(rows, options, words):
    with pytest.raises(rbd.InputError, match=words):
        rbd.up_down_log(rows, **options)


@pytest.mark.parametrize(
    "text",
    [
        "2024-03-25T14:30:00",
        "2024/3/25 14:30",
        "25.03.2024 14:30",
        "3/25/2024 2:30 PM",
        "25/03/2024, 14:30",
        "2024年3月25日 下午 02:30",
        "2024-03-25 20:00+05:30",
    ],
)
def test_forms_of_date(text):
    assert read_date(text) == datetime(2024, 3, 25, 14, 30)


@pytest.mark.parametrize(
    "text",
    ["3/4/2024", "24-03-25", "2024-02-30", "2024-03-25 25:00", "2024-03-25 24:30", "45376.6"],
)
def test_a_doubtful_date_is_refused(text):
    with pytest.raises(rbd.InputError, match="Write it as"):
        read_date(text)


@pytest.mark.parametrize(
    "table",
    [
        "Uptime (d),Downtime (min)\n1,120\n2,240",
        "狀態,時長\n運行,24\n故障,2\n運行,40\n運行,8\n故障,4",
        "State,Timestamp\nup,2024-03-01 0:00\ndown,2024-03-02 0:00\nup,2024-03-02 2:00\n"
        "down,2024-03-04 2:00\nup,2024-03-04 6:00",
        "Failed,Restored\n24,26\n74,78",
    ],
)
def test_shapes_of_table(table):
    rows, _ = log_rows(read_content(table, UP_DOWN_LOG, "h"))
    log = rbd.up_down_log(map(dict, rows))
    assert (log.mtbf, log.mttr) == (36, 3)


def test_the_day_numbers_of_a_spreadsheet_are_not_taken_for_hours():
    with pytest.raises(rbd.InputError, match="spreadsheet's dates"):
        log_rows(read_content("Failed,Restored\n45676.25,45676.5", UP_DOWN_LOG, "h"))


def test_one_date_tells_the_order_of_all():
    rows, _ = log_rows(read_content("Start,End\n03/04/2024,13/04/2024", UP_DOWN_LOG, "h"))
    assert rows[0].failed == "2024-04-03 00:00"
