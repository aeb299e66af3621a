from silapp.plants.models import Sif
from tests.support.plants import client_of


def test_the_address_of_a_button_says_what_it_is(member, node):
    response = client_of(member).get(f"{node.get_absolute_url()}up/")
    assert (response.status_code, response["Allow"]) == (405, "POST")
    assert "belongs to a button" in response.text


def test_no_page_shows_a_text_backwards(member, plant):
    sif = Sif.objects.create(plant=plant, name="Trip at \u202e0.01 bar")
    page = client_of(member).get(sif.get_absolute_url()).text
    assert "Trip at 0.01 bar" in page
    assert "\u202e" not in page
