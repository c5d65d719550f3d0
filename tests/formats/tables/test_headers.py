"""Headers in other words and languages, and the flags that say what a table means."""

import shlex

import pytest

from takeapart import InputError, read
from takeapart.formats.preview import preview
from takeapart.formats.tables.structure.headers import header_hint, meaning_of
from takeapart.formats.tables.vocabulary import languages, words
from tests.support.tables import links_of, product_in, reading, refusal, workbook

# A code page, headers, three parts, and the words for or, yes and minutes.
SPOKEN = [
    ("cp1252", "Bauteil;Dauer (Minuten);Vorgänger;Pflicht", "Tür;Lüfter;Düse", " oder ", "ja"),
    ("cp1252", "Pièce;Durée (mn);Prédécesseurs;Obligatoire", "Boîtier;Écran;Câble", " ou ", "oui"),
    ("cp1252", "Tarea;Duración en minutos;Predecesoras;Obligatorio", "Caña;Batería;Tapón", " o ", "sí"),
    ("cp1252", "Attività;Durata (minuti);Predecessori;Obbligatorio", "Unità;Vite;Perno", " oppure ", "sì"),
    ("cp1252", "Peça;Duração (minutos);Predecessoras;Obrigatório", "Botão;Carcaça;Pé", " ou ", "sim"),
    ("cp1252", "Onderdeel;Tijd (minuten);Voorgangers;Verplicht", "Kap;Ventiel;Moer", " of ", "ja"),
    ("cp1250", "Część;Czas (minuty);Poprzedniki;Wymagane", "Śruba;Łożysko;Wąż", " lub ", "tak"),
    ("cp1254", "Parça;İşlem Süresi (dk);Öncüller;Zorunlu", "Kapağı;Dişli;Çark", " veya ", "evet"),
    ("cp1251", "Деталь;Время, мин;Предшественники;Обязательно", "Крышка;Винт;Вал", " или ", "да"),
    ("cp932", "部品;作業時間(分);先行作業;必須", "ふた;電池;外装", "または", "はい"),
    ("cp949", "부품;작업 시간(분);선행 작업;필수", "덮개;배터리;나사", " 또는 ", "예"),
    ("utf-8", "Komponen;Waktu (menit);Kegiatan Pendahulu;Wajib", "Tutup;Kipas;Baut", " atau ", "ya"),
]


@pytest.mark.parametrize(("page", "header", "names", "either", "yes"), SPOKEN, ids=range(len(SPOKEN)))
def test_languages_in_their_code_pages(page, header, names, either, yes):
    a, b, c = names.split(";")
    for top in (header, "id;time (min);after;required"):
        product = product_in(f"{top}\n{a};1;;\n{b};2;;\n{c};3;{a}{either}{b};{yes}\n".encode(page))
        assert (product.parts[2].id, product.parts[2].after_any, product.parts[2].required) == (c, ((a, b),), True)
        assert product.time_unit in ("min", "分")


def test_the_vocabulary_does_not_contradict_itself():
    assert all(language.keys() <= languages()["english"].keys() for language in languages().values())
    units = ("seconds", "minutes", "hours", "days", "weeks", "months")
    for keys in (("yes", "no"), ("and", "or"), ("after", "before"), ("link_from", "link_to"), units):
        assert sum(len(words(key)) for key in keys) == len(set().union(*map(words, keys))), keys
    assert not words("finish_to_start") & words("other_links")


@pytest.mark.parametrize("header", ["Start time", "No. of predecessors", "#successors", "Number of tasks", "Part cost"])
def test_headers_that_only_look_known(header):
    assert meaning_of(header) is None


def test_no_hint_changes_a_meaning():
    assert header_hint("Predecessores") == ' Did you mean "predecessors"?'
    assert header_hint("Sucessors") == ' Did you mean "successors"?'
    assert [header_hint(each) for each in ("Start Date", "Total cost", "Line", "#successors")] == [""] * 4


def test_an_encoding_can_be_given():
    content = "id,time\nΒίδα,1\n".encode("cp1253")
    found = reading(content, encoding="cp1253")
    assert (found.product.parts[0].id, found.notices) == ("Βίδα", ())
    assert 'no encoding "greekish"' in refusal(content, encoding="greekish")
    assert "line 2: the text is not utf-8" in refusal(content, encoding="utf-8")


@pytest.mark.parametrize(
    "table",
    [
        "Thing,Weight,Stopwatch $\nlid,2,4\nfan,3,5\n",
        "lid,4\nfan,5\n",
        "Thing,Time\nlid,4\nfan,5\n",
        {"Notes": [["Written by us"]], "My steps": [["Name", "Stopwatch"], ["lid", 4], ["fan", 5]]},
        {"New": [["id", "time"], ["lid", 4], ["fan", 5]], "Old": [["id", "time"], ["lid", 9]]},
    ],
)
def test_a_refusal_offers_a_command_that_works(table, here, cli):
    (here / "my list.csv").write_bytes(workbook(table) if isinstance(table, dict) else table.encode())
    code, _, err = cli("check", "my list.csv")
    _, source, *flags = shlex.split(err.partition("takeapart ")[2].splitlines()[0])
    assert (code, cli("convert", source, "out.json", *flags)[0]) == (2, 0)
    assert [(part.id, part.time) for part in read("out.json").parts] == [("lid", 4), ("fan", 5)]


def test_columns_can_be_given_to_read():
    rows = [{"Thing": "a", "Stopwatch": 2, "Time": 9, "Then": "b"}, {"Thing": "b", "Stopwatch": 1, "Time": 9}]
    product = read(rows, columns={"Thing": "id", "stopwatch": "time (min)", "Time": "ignore", "Then": "successors"})
    assert (product.time_unit, product.parts[0].time, links_of(product)) == ("min", 2, {"b": ["a"]})
    for keywords, message in [
        ({"columns": {"Thng": "id"}}, 'Did you mean "Thing"'),
        ({"columns": {"Thing": "colour"}}, 'no field "colour"'),
        ({"columns": ["Thing=id"]}, "expected a dict"),
    ]:
        with pytest.raises(InputError, match=message):
            read(rows, **keywords)


def test_days_are_never_converted():
    assert "no fixed length" in refusal("id,time\na,2 days\nb,3 h\n")
    product = product_in("id,time,unit\na,2,min\nb,30,s\n")
    assert ([part.time for part in product.parts], product.time_unit) == ([120, 30], "s")


def test_a_preview_shows_a_table_that_is_refused():
    rows = [["Thing", "Time"], *([f"p{number}", "soon" if number == 30 else 1] for number in range(40))]
    unknown = preview(workbook({"S": [["Thing", "Stopwatch"], *rows[1:]]}), ".xlsx")
    assert [(each.header, each.field) for each in unknown.columns] == [("Thing", "ignore"), ("Stopwatch", "ignore")]
    seen = preview(workbook({"S": [["id", "Time"], *rows[1:]]}), ".xlsx", most_rows=2)
    assert (seen.reading, seen.sheets, seen.problems[0][1:4]) == (None, ("S",), ("S", 32, "Time"))
    assert seen.rows == ((2, ("p0", "1")), (3, ("p1", "1")), (32, ("p30", "soon")))
