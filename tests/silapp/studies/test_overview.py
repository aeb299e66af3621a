import unicodedata

from silapp.plants.models import Barrier
from tests.support.plants import client_of


def found(user, words):
    hits = client_of(user).get("/search/", {"q": words}).context["hits"]
    return [(str(record), text) for kind in hits for record, text in kind.found]


def test_the_matrix_counts_scenarios_and_leads_to_them(scribe):
    scribe.add(consequence="One", severity="311", likelihood="2", sif="Trip")
    scribe.add(consequence="Two", severity="133", likelihood="2")
    scribe.add(consequence="Unfinished", severity="311")
    context = next(found for found in scribe.client.get("/plants/P/").context if "matrices" in found)
    ((_, matrix),) = context["matrices"]
    (cell,) = (cell for cell in matrix.cells if cell.note)
    assert (cell.k, cell.s, cell.note) == (3, 2, "2")
    assert [row["text"] for row in scribe.client.get(cell.url).context["page"]] == ["One", "Two"]
    assert [(need.sil, count) for need, *_, count in context["needs"]] == [(1, 1)]
    assert (context["studies"][0][1]["done"], context["studies"][0][1]["rows"]) == (2, 3)


def test_search_finds_words_and_tags_only_in_the_users_own_plants(scribe, member, outsider, plant):
    scribe.add(consequence="Övertryck i förgasaren", comment="100% säkert")
    Barrier.objects.create(plant=plant, name="Relief valve", tag="PSV-7")
    for words in ("övertryck", "FÖRGASARE tryck", unicodedata.normalize("NFD", "Över")):
        assert found(member, words) == [("S-1: Node, row 1", "Övertryck i förgasaren")]
    assert found(member, "psv-7") == [("Relief valve", "PSV-7")]
    assert len(found(member, "%")) == 1
    assert found(member, "overtryck") == found(outsider, "övertryck") == found(member, "\x00") == []
