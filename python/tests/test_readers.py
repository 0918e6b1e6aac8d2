"""Every kind of file that the program writes, in readers that are not ours, against its CSV."""

import csv
import json
import os
import re
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import duckdb
import openpyxl
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

SHORT = "--set=horizon=12 years"
FEW = "--set=new_business.contracts_per_quarter=50"
COHORTS = "--engine=cohorts"
RESERVE = "--vary=allocation.reserve=0..0.5"
LEVEL = "new_business.contracts_per_quarter"
RESULTS = {
    "run": ["run", "present-day-portfolio", SHORT, "--trace-sample=20"],
    "society": ["run", "rate-fall", SHORT, COHORTS, "--language=de"],
    "ensemble": ["run", "default", SHORT, FEW, "--runs=3"],
    "steady": ["steady", "vogt-linear"],
    "contract": ["contract", "laux-contract", "--ledger", "--loan-multiples=1.5,2"],
    "converge": ["converge", "laux-collective", "--sizes=10,40", "--runs=2"],
    "stress": ["stress", "laux-stress", "--runs=2", SHORT, FEW],
    "sweep": ["sweep", "vogt-linear", COHORTS, "--vary=allocation.reserve=0,0.1,7"],
    "solve": ["solve", "vogt-linear", COHORTS, RESERVE, "--until=waiting_time > 40"],
    "compare": ["compare", "vogt-linear", "laux-collective", SHORT, COHORTS],
    "backtest": ["backtest", "czech"],
    "fit": ["fit", "vogt-linear", SHORT, "--history=history.csv", f"--vary={LEVEL}=10..1000"],
    "estimate": ["estimate", "present-day-portfolio", "--later=later.csv"],
    "bench": ["bench", "default", SHORT, "--sizes=1000", "--threads=1"],
}
# An old pyarrow, which .ci/python installs in a folder of its own.
OLD_PYARROW = os.environ.get("BAUSPAR_OLD_PYARROW")


def value(text, kind):
    """A CSV's field as the manual describes it."""
    if text == "":
        return None
    if pa.types.is_boolean(kind):
        return {"true": True, "yes": True, "false": False, "no": False}[text]
    if pa.types.is_integer(kind) or pa.types.is_floating(kind):
        return float(text)
    return re.sub(r"^'(?=[=+\-@])", "", text)


def expected(file):
    """The columns of the CSV beside a Parquet file, or of that file where it has none."""
    if not file.with_suffix(".csv").exists():
        return pq.read_table(file).to_pydict()
    with file.with_suffix(".csv").open(encoding="utf-8", newline="") as text:
        header, *rows = csv.reader(text)
    schema = pq.read_schema(file)
    assert header == schema.names
    return {f.name: [value(row[k], f.type) for row in rows] for k, f in enumerate(schema)}


def check_parquet(file):
    columns = expected(file)
    rows = list(zip(*columns.values(), strict=True))
    database = duckdb.connect(config={"threads": 1})
    assert database.execute(f"from '{file}'").fetchall() == rows
    table = pq.read_table(file)
    assert table.to_pydict() == columns
    # pandas is slow, and filters all columns of a type alike.
    one_of_each_type = {field.type: field.name for field in table.schema}.values()
    for name, values in columns.items():
        known = sorted(value for value in values if value is not None)
        select = f"""select count(*) from '{file}' where "{name}" """
        assert database.execute(f"{select} is null").fetchone() == (len(values) - len(known),)
        if known:
            middle = known[len(known) // 2]
            count = sum(value >= middle for value in known)
            assert database.execute(f"{select} >= ?", [middle]).fetchone() == (count,), name
            if name in one_of_each_type:
                assert len(pd.read_parquet(file, filters=[(name, ">=", middle)])) == count
                assert table.sort_by(name)[name].to_pylist()[: len(known)] == known

    if file.with_suffix(".csv").exists() and rows:
        text = file.with_suffix(".csv")
        numbers = [field.name for field in table.schema if pa.types.is_floating(field.type)]
        read = pd.read_csv(text, engine="pyarrow")[numbers].astype(float)
        pd.testing.assert_frame_equal(read, pd.read_parquet(file)[numbers], check_exact=True)
        assert database.execute(f"select count(*) from '{text}'").fetchone() == (len(rows),)


def check_sheet(sheet, file):
    header, *rows = sheet.values
    columns = expected(file)
    assert list(header) == list(columns)
    truths = {"yes": True, "no": False}
    for k, values in enumerate(columns.values()):
        is_truth = any(isinstance(value, bool) for value in values)
        assert [truths.get(row[k], row[k]) if is_truth else row[k] for row in rows] == values
    assert all(cell.data_type != "f" for row in sheet.iter_rows() for cell in row)


def check_old_pyarrow(files):
    script = """
import json, sys, pyarrow.parquet as pq
assert pq.core.pa.__version__.startswith("14.")
print(json.dumps([pq.read_table(file).to_pydict() for file in sys.argv[1:]]))
"""
    command = [sys.executable, "-S", "-c", script, *files]
    environment = {**os.environ, "PYTHONPATH": OLD_PYARROW}
    printed = subprocess.run(command, env=environment, stdout=subprocess.PIPE, check=True).stdout
    assert json.loads(printed) == [expected(file) for file in files]


@pytest.mark.parametrize("words", RESULTS.values(), ids=RESULTS)
def test_a_result_is_the_same_in_every_reader(words, program):
    Path("history.csv").write_text("year,savers\n1,400\n2,700\n3,900\n")
    if "--later=later.csv" in words:
        program("run", words[1], "--set=horizon=1 year", "--save-portfolio=later.csv")
    program(*words, "--out=out", "--format=csv,parquet,xlsx")
    files = sorted(Path("out").glob("*.parquet"))
    assert {file.stem for file in Path("out").glob("*.csv")} <= {file.stem for file in files}
    for file in files:
        check_parquet(file)
    if OLD_PYARROW:
        check_old_pyarrow(files)

    workbook = openpyxl.load_workbook(f"out/{words[0]}.xlsx")
    for text in Path("out").glob("*.csv"):
        check_sheet(workbook[text.stem], text.with_suffix(".parquet"))
    assert (
        len(pd.read_excel(f"out/{words[0]}.xlsx", sheet_name=None)) == len(workbook.sheetnames) > 1
    )

    for file in Path("out").glob("*.json"):
        json.loads(file.read_bytes(), parse_constant=pytest.fail)
    for file in Path("out").glob("charts/*.svg"):
        assert ElementTree.parse(file).getroot().tag == "{http://www.w3.org/2000/svg}svg"
    if sys.version_info >= (3, 11):
        import tomllib

        assert all(tomllib.loads(file.read_text("utf-8")) for file in Path("out").glob("*.toml"))


def test_every_command_that_writes_tables_is_among_them(program):
    commands = re.findall(r"(?m)^  ([a-z]+) ", program("--help").stdout.split("Options:")[0])
    writing = {name for name in commands if "--format" in program("help", name).stdout}
    assert writing == {words[0] for words in RESULTS.values()}


def test_a_saved_portfolio_is_the_same_in_every_reader(program):
    Path("ids.csv").write_text(
        "id,group,age,contract_sum,balance\n"
        '=1+1,waivers,4,30000,1500\n"Müller, ""A""",waivers,1,9,1\n',
        "utf-8",
    )
    small = ["--set=start.portfolio=ids.csv", "--set=new_business.contracts_per_quarter=9"]
    for horizon in ("1 quarter", "12 years"):
        for ending in ("csv", "parquet", "xlsx"):
            program("run", *small, f"--set=horizon={horizon}", f"--save-portfolio=stock.{ending}")
        file = Path("stock.parquet")
        check_parquet(file)
        check_sheet(openpyxl.load_workbook("stock.xlsx")["portfolio"], file)
        if OLD_PYARROW:
            check_old_pyarrow([file])


def test_a_filter_finds_its_rows_in_every_row_group(program):
    many = ["--set=horizon=1 year", "--set=new_business.contracts_per_quarter=40000"]
    for ending in ("csv", "parquet"):
        program("run", *many, f"--save-portfolio=stock.{ending}")
    assert pq.ParquetFile("stock.parquet").num_row_groups > 1
    query = "select count(*), max(balance) from 'stock.{}' where age > 1 and \"group\" = 'waivers'"
    found = duckdb.execute(query.format("parquet")).fetchone()
    assert found == duckdb.execute(query.format("csv")).fetchone()
    assert found[0] > 1000


def test_the_manuals_repair_mends_a_file_of_format_1(checkout):
    stored = checkout / "tests/formats/1/result/quarters.parquet"
    Path("quarters.parquet").write_bytes(stored.read_bytes())
    [repair] = re.findall(r"(?s)```sql\n(.*?)```", (checkout / "docs/files.md").read_text("utf-8"))
    duckdb.execute(repair)
    check_parquet(Path("repaired.parquet"))
    assert pq.read_table("repaired.parquet").to_pydict() == pq.read_table(stored).to_pydict()


ENCODINGS = [
    {"use_dictionary": True, "dictionary_pagesize_limit": 512},
    {"use_dictionary": False},
    {
        "use_dictionary": False,
        "column_encoding": {
            "id": "DELTA_BYTE_ARRAY",
            "group": "DELTA_LENGTH_BYTE_ARRAY",
            "age": "DELTA_BINARY_PACKED",
            "called": "DELTA_BINARY_PACKED",
            "contract_sum": "BYTE_STREAM_SPLIT",
            "balance": "BYTE_STREAM_SPLIT",
            "deferring": "RLE",
        },
    },
]
CODECS = [{"compression": name} for name in ("none", "gzip", "brotli", "lz4", "zstd")]


@pytest.mark.parametrize("version", ["1.0", "2.0"])
@pytest.mark.parametrize("encoding", ENCODINGS + CODECS)
def test_a_portfolio_reads_alike_in_every_encoding_and_codec(tmp_path, encoding, version):
    def after_a_quarter(start, name):
        options = ["--set=horizon=1 quarter", *start, "--quiet", f"--save-portfolio={name}"]
        command = [sys.executable, "-m", "bauspar", "run", "present-day-portfolio", *options]
        subprocess.run(command, cwd=tmp_path, check=True)
        return pq.read_table(tmp_path / name)

    stock = after_a_quarter([], "ours.parquet")
    small = {"data_page_size": 700, "write_batch_size": 77, "row_group_size": len(stock) // 3}
    theirs = tmp_path / "theirs.parquet"
    pq.write_table(stock, theirs, data_page_version=version, **small, **encoding)
    found, wanted = (
        after_a_quarter([f"--set=start.portfolio={name}.parquet"], f"after-{name}.parquet")
        for name in ("theirs", "ours")
    )
    assert found.equals(wanted)
