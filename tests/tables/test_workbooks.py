"""Reading xlsx and ods."""

import datetime
import gzip
import io
import shutil
import sys
import zipfile

import openpyxl
import pytest

import kernel_rdf
from kernel_rdf.formats.tables import workbooks
from tests.support import run_command
from tests.test_limits import cap_memory


def saved(book):
    book.save(file := io.BytesIO())
    return file.getvalue()


def workbook(*rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return book


def read(data, **options):
    problems = []
    return kernel_rdf.parse(data, on_warning=problems.append, **options), problems


def test_numbers_and_dates():
    cells = [1815.0, 9780306406157, 0.1 + 0.2, datetime.date(1901, 3, 4), datetime.datetime(1901, 3, 4, 5, 6), True]
    records, problems = read(gzip.compress(saved(workbook([], [None, "what"], *([None, it] for it in cells)))))
    assert [str(it.what) for it in records] == [
        "1815",
        "9780306406157",
        "0.3",
        "1901-03-04",
        "1901-03-04T05:06:00",
        "true",
    ]
    assert (records[0].line, problems) == (3, [])


def test_cells_that_have_lost_their_value_are_named():
    _, problems = read(saved(workbook(["what", "who", "when", "note"], ["A", "#N/A", "=1+1", 12345678901234567890])))
    assert [(it.code, it.line, it.message[:11]) for it in problems] == [
        ("bad-cell", 2, f"the cell {name}") for name in ("D2", "B2", "C2")
    ]


def test_a_merged_cell_belongs_to_each_of_its_rows():
    book = workbook(["who", "what"], ["Ruiz", "A"], [None, "B"], [None, "C"])
    book.active.merge_cells("A2:A3")
    assert [str(it.who) for it in read(saved(book))[0]] == ["Ruiz", "Ruiz", ""]


def test_sheets():
    book = workbook(["what"], ["hidden"])
    book.create_sheet("Empty")
    for name in ("Books", "Maps"):
        book.create_sheet(name).append(["what"])
        book[name].append([name])
    book["Sheet"].sheet_state, book.active = "hidden", 2
    [record], [problem] = read(data := saved(book))
    assert str(record.what) == "Books"
    assert 'not "Sheet" (hidden), "Maps";' in problem.message
    assert [str(read(data, sheet=it)[0][0].what) for it in ("maps", "1")] == ["Maps", "hidden"]
    with pytest.raises(kernel_rdf.InputError, match='the sheets are "Sheet", "Empty"'):
        read(data, sheet="Other")


def ods(rows):
    spaces = " ".join(
        f'xmlns:{it}="urn:oasis:names:tc:opendocument:xmlns:{it}:1.0"' for it in ("office", "table", "text")
    )
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        body = f'<office:body><office:spreadsheet><table:table table:name="S">{rows}</table:table></office:spreadsheet>'
        archive.writestr(
            "content.xml", f"<office:document-content {spaces}>{body}</office:body></office:document-content>"
        )
    return file.getvalue()


def ods_row(text, rows=1, columns=1):
    content = f' office:value-type="string"><text:p>{text}</text:p></table:table-cell>' if text else "/>"
    cell = f'<table:table-cell table:number-columns-repeated="{columns}"{content}'
    return f'<table:table-row table:number-rows-repeated="{rows}">{cell}</table:table-row>'


def test_empty_repeated_rows_are_no_burden():
    assert len(read(ods(ods_row("what") + ods_row("A", 2) + ods_row("", 1_048_000, 1024)))[0]) == 2


def far_corner():
    book = workbook(["what"])
    book.active["XFD1048576"] = "x"
    return saved(book)


@pytest.mark.parametrize(
    "make", [far_corner, lambda: ods(ods_row("x", 10**6, 1000)), lambda: ods(ods_row("x" * 10_000, 10**6))]
)
def test_a_small_file_cannot_exhaust_memory(make):
    with pytest.raises(kernel_rdf.InputError, match="larger than the limit") as caught:
        read(make())
    assert caught.value.code == "workbook-too-large"


def test_the_unpacked_size_is_limited(monkeypatch):
    data = saved(workbook(["what"], ["x" * 30_000]))
    monkeypatch.setattr(workbooks, "UNPACKED_BYTES", 20_000)
    assert len(data) < 20_000
    with pytest.raises(kernel_rdf.InputError, match="larger than the limit"):
        read(data)


def test_a_damaged_workbook():
    with pytest.raises(kernel_rdf.InputError, match="cannot read this workbook"):
        read(ods("<broken"))


def ods_cell(attributes="", content=""):
    cell = f'<table:table-cell office:value-type="string" {attributes}>{content}</table:table-cell>'
    return f"<table:table-row>{cell}</table:table-row>"


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (ods_cell(f'table:number-columns-repeated="16000" office:string-value="{"x" * 50_000}"'), "larger than"),
        (ods_row("x", 1, 300_000), "250,000 columns"),
        (ods_cell(content='<text:s text:c="2000000000"/><text:s text:c="-2000000000"/>'), "text:c is negative"),
    ],
    ids=["text in an attribute", "columns", "negative count"],
)
def test_repeats_cannot_hide_from_the_limits(rows, cause):
    with pytest.raises(kernel_rdf.InputError, match=cause):
        read(ods(rows))


def test_running_out_of_memory_is_an_error_and_no_abort():
    data = ods(ods_row("x", 10**6, 19))
    done = run_command("convert", stdin=data, status=2, preexec_fn=cap_memory)
    assert done.stderr.startswith("<stdin>: error: this workbook is damaged, or too large for the memory")


def test_a_row_past_the_limit_is_refused_and_the_next_is_read():
    huge, errors = ods_row("x" * 2**20, 1, 17), []
    records, _ = read(ods(ods_row("what") + huge + ods_row("A")), on_error=errors.append)
    assert ([str(it.what) for it in records], [(it.code, it.line) for it in errors]) == (
        ["A"],
        [("record-too-large", 2)],
    )
    with pytest.raises(kernel_rdf.InputError, match="the headings cannot be read"):
        read(ods(huge + ods_row("A")))


@pytest.mark.parametrize("executable", ["", "/nonexistent/python", shutil.which("false")])
def test_a_python_that_cannot_be_started_again_reads_the_sheet_itself(monkeypatch, executable):
    monkeypatch.setattr(sys, "executable", executable)
    assert str(read(saved(workbook(["what"], ["A"])))[0][0].what) == "A"


def test_a_strict_run_stops_at_a_bad_cell():
    with pytest.raises(kernel_rdf.RecordError, match="the cell A2"):
        read(saved(workbook(["what"], ["#N/A"])), strict=True)


def test_a_panic_in_a_row_is_an_error_that_names_the_row():
    book = workbook(["what"], ["A"], [-1e308])
    book.active["A3"].number_format = "yyyy-mm-dd"
    done = run_command("convert", stdin=saved(book), status=2)
    assert done.stderr.startswith("<stdin>:3: error: cannot read this row")


@pytest.mark.parametrize("method", [zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA])
@pytest.mark.parametrize("name", ["mimetype", "book.csv"])
def test_a_zip_whose_packed_bytes_are_damaged(name, method):
    with zipfile.ZipFile(file := io.BytesIO(), "w", method) as archive:
        archive.writestr(name, "application/vnd.oasis.opendocument.spreadsheet")
    data = file.getvalue()
    with pytest.raises(kernel_rdf.InputError) as caught:
        read(data[:42] + b"\xff" * 20 + data[62:])
    assert caught.value.code == "unreadable-input"


def test_deep_nesting_in_a_workbook_is_refused():
    with pytest.raises(kernel_rdf.InputError, match="nesting is deeper than the limit"):
        read(ods("<a>" * 200 + "</a>" * 200))
