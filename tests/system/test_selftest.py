"""`selftest` and the record that it writes."""

import hashlib
import json


def test_the_record_names_this_program_and_verifies_until_it_is_changed(diskwitness, tmp_path):
    printed = diskwitness("selftest", "-o", "record", "--examiner", "Test Examiner").stdout
    assert printed == (tmp_path / "record" / "validation.txt").read_text()
    path = tmp_path / "record" / "validation.json"
    record = json.loads(path.read_text())
    assert record["passed"] and len(record["cases"]) >= 20
    assert all(case["observed"] == case["expected"] for case in record["cases"])
    assert record["examiner"] == "Test Examiner"
    assert record["program"]["sha256"] == hashlib.sha256(diskwitness.path.read_bytes()).hexdigest()

    diskwitness("verify", "record")
    diskwitness("selftest", "-o", "record", code=4)
    path.write_text(path.read_text().replace("Test Examiner", "Someone Else"))
    assert "validation.json" in diskwitness("verify", "record", code=1).stdout
