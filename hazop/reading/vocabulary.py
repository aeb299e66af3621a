"""The words of worksheets in English, Swedish, German, Dutch and Norwegian.

Case, accents, spaces and punctuation do not matter, and a plural ending need not be listed.
"""

import re
import unicodedata
from functools import lru_cache

_LETTERS = str.maketrans({"ø": "o", "æ": "a", "#": " nr ", "&": ""})


@lru_cache(maxsize=20_000)
def words(text: str) -> tuple[str, ...]:
    """
    >>> words("Mögliche Gegenmaßnahmen (Nr.)")
    ('mogliche', 'gegenmassnahmen', 'nr')
    """
    plain = unicodedata.normalize("NFKD", text).casefold().translate(_LETTERS)
    return tuple(re.findall(r"[^\W_]+", re.sub("[\u0300-\u036f]", "", plain)))


@lru_cache(maxsize=4096)
def key(text: str) -> str:
    return "".join(words(text))


def _set(listing: str) -> frozenset[str]:
    return frozenset(key(phrase) for phrase in listing.split(","))


def _index(listings: dict[str, str]) -> dict[str, str]:
    return {phrase: name for name, listing in listings.items() for phrase in sorted(_set(listing))}


# Beside the fields there are meanings that depend on the other columns, which columns.py settles.
HEADINGS = _index(
    {
        "node": """node, hazop node, hazop nod, study node, node no, node nr, node number, node id, node name,
            node title, node description, nod, nodnr, knoten, knoten nr, knooppunt, knoop, studienode,
            teilanlage""",
        "section": "system, subsystem, section, delsystem, sektion, abschnitt, sectie, process step",
        "number": """no, nr, number, id, ref, ref no, reference, item, item no, s no, sr no, sl no, serial no,
            case, case no, case id, hazop case id, hazop id, hazop no, hazop ref, hazard id, scenario no,
            scenario nr, scenario id, row, line no, nummer, lfd nr, löpnr, fall, volgnummer, pos, punkt""",
        "variable": """variable, parameter, process parameter, process variable, property, characteristic,
            variabel, processparameter, variabele, procesparameter, prozessparameter, prozessgröße,
            prosessparameter""",
        "guide_word": """guide word, key word, gw, nyckelord, ledord, leitwort, leitwörter, schlüsselwort,
            gidswoord, trefwoord, sleutelwoord, ledeord, nøkkelord, stikkord""",
        "description": """deviation, process deviation, avvikelse, abweichung, störung, afwijking, avvik,
            parameter guide word, guide word parameter, guide word deviation, deviation guide word""",
        "event": """hazardous event, event, top event, undesired event, unwanted event, what if,
            what if question, what if scenario, question, skadehändelse, händelse, oönskad händelse,
            vad händer om, tänk om, ereignis, schadensereignis, was wäre wenn, was wenn, gebeurtenis,
            ongewenste gebeurtenis, wat als, uønsket hendelse, hendelse, hva hvis, hva om""",
        "hazard": "hazard, scenario, fara, riskkälla, gefahr, gefährdung, szenario, gevaar, fare, answer",
        "cause": """cause, initiating event, initiating cause, root cause, threat, orsak, ursache, oorzaak,
            oorzaken, årsak""",
        "consequence": """consequence, effect, impact, result, outcome, hazard consequence,
            consequence hazard, konsekvens, följd, auswirkung, folge, konsequenz, gevolg, consequentie,
            virkning""",
        "safeguards": """safeguard, protection, control, control measure, protective measure, safety measure,
            protection layer, layers of protection, mitigation, prevention, preventive, mitigating,
            mitigative, countermeasure, skydd, skyddsåtgärd, säkerhetsåtgärd, befintliga åtgärder,
            schutzmaßnahme, gegenmaßnahme, sicherheitsmaßnahme, schutzeinrichtung, absicherung, schutz,
            vorhandene maßnahmen, bestehende maßnahmen, beveiliging, voorziening, beheersmaatregel,
            bestaande maatregelen, veiligheidsmaatregel, aanwezige maatregelen, sikring, sikringstiltak,
            sikkerhetstiltak, eksisterende tiltak, beskyttelse, vern, existing measures""",
        "barrier": "barrier, barriär, barriere",
        "barriers": """number of barriers, no of barriers, barrier count, number of ipls, no of ipls,
            antal barriärer, anzahl barrieren, aantal barrières, antall barrierer""",
        "ipl": "ipl, is ipl, independent protection layer, credited, credited safeguards, credited ipl",
        "sil": """sil, required sil, sil required, target sil, sil target, sil level, sil avläst i matris,
            sil read in matrix, sil read in the matrix, sil krav""",
        "sif": "sif, skif, safety instrumented function, sif tag, säkerhetsfunktion",
        "actions": """recommendation, action, recommended action, action required, required action,
            action item, further action, rec, pha recommendation, lopa recommendation, hazop recommendation,
            åtgärdsförslag, rekommenderade åtgärder, rekommendation, förslag till åtgärd, förslag på åtgärder,
            empfehlung, aktion, empfohlene maßnahmen, handlungsbedarf, aanbeveling, actie, actiepunt,
            anbefaling, aksjon, anbefalte tiltak, forslag til tiltak""",
        "measures": "measure, åtgärd, maßnahme, maatregel, tiltak",
        "owner": """owner, responsible, responsibility, responsible party, responsible person, action by, by,
            action owner, action party, action on, action allocated to, assigned to, assignee, actionee, who,
            resp, ansv, verantw, ansvar, ansvarig, verantwortlich, verantwortung, zuständig, wer,
            verantwoordelijke, actiehouder, actie door, door, åtgärdas av, utføres av, aktion durch,
            eigenaar, wie, ansvarlig""",
        "due": """due, due date, deadline, target date, completion date, target completion date, by when,
            when, action due date, tid, klart, klart senast, senast, klardatum, termin, frist, fällig, bis,
            streefdatum, einddatum, termijn, tidsfrist""",
        "owner_due": """owner due, owner due date, responsible due, responsible date, who when, ansvar tid,
            ansvarig datum, verantwortlich termin, wer wann, wie wanneer, ansvar frist, ansvarlig frist""",
        "comment": """comment, remark, note, other info, kommentar, anmärkning, kommentarer vidtagna åtgärder,
            vidtagna åtgärder, comments actions taken, comments measures taken, actions taken, bemerkung,
            anmerkung, opmerking, toelichting, merknad""",
        "severity": """severity, sev, c, consequence class, consequence rating, consequence level,
            consequence severity, allvarlighet, konsekvensklass, schwere, schweregrad, schadensausmaß, ausmaß,
            ernst, alvorlighet, alvorlighetsgrad""",
        "frequency": """likelihood, probability, frequency, freq, prob, lik, l, f, p, w, likelihood class,
            sannolikhet, frekvens, wahrscheinlichkeit, eintrittswahrscheinlichkeit, häufigkeit, kans,
            waarschijnlijkheid, frequentie, sannsynlighet""",
        "k": "k",
        "s": "s",
        "rating": """risk, risk ranking, risk rank, risk rating, risk matrix, risk graph, risk assessment,
            rating, risk level, rr, r, riskvärdering, riskbedömning, risiko, risikobewertung, risico,
            risikovurdering""",
        "text": """description, text, details, beskrivning, beschreibung, omschrijving, beschrijving,
            beskrivelse""",
        "note": """index, status, priority, category, cat, type, tag, date, datum, dato, pfd, response,
            element, design intent, intention, drawing, equipment, frequency of presence,
            possibility of avoiding""",
    }
)

CATEGORIES = _index(
    {
        "health": "health, safety, people, personnel, hälsa, person, gesundheit, veiligheid, mens, helse",
        "environment": "environment, environmental, env, miljö, umwelt, milieu",
        "property": "property, asset, assets, financial, egendom, ekonomi, sachschaden, schade, materiell",
    }
)

FILLERS = _set(
    """possible, potential, existing, current, credible, worst, main, identified, the, of, and, or, hazop,
    description, möjliga, möjlig, tänkbara, befintliga, befintligt, mögliche, vorhandene, bestehende,
    mogelijke, bestaande, aanwezige, mulige, mulig, eksisterende"""
)
PROPOSED = _set(
    """recommended, proposed, additional, further, new, suggested, required, rekommenderade, föreslagna, nya,
    ytterligare, empfohlene, zusätzliche, weitere, erforderliche, aanbevolen, aanvullende, anbefalte, nye,
    foreslåtte"""
)
# "Cause type" and "Action no." are about a cause or an action, and are not one.
ATTRIBUTES = _set(
    """type, category, cat, class, id, no, nr, number, ref, status, tag, priority, pfd, credit, rank, code,
    frequency, closed, response, effectiveness, adequacy, adequate, typ, kategori, kategorie, art"""
)
RESIDUAL = _set(
    """residual, after, mitigated, post, final, revised, with, efter, kvarstående, restrisk, nach, mit,
    restrisiko, na, restrisico, etter, med, met"""
)

HEAD_LABELS = _index(
    {
        "title": """node, node no, node nr, node number, node id, node name, node title, node description,
            study node, hazop node, part considered, nod, nodnr, knoten, knooppunt, knoop""",
        "name": "title, sheet title, titel, rubrik, tittel",
        "unit": "unit, process unit, area, enhet, anläggningsdel, einheit, teilanlage, eenheid",
        "equipment": """equipment, equipment id, equipment tags, utrustning, ausrüstung, apparat, apparatuur,
            utstyr""",
        "documents": """drawing, drawings, drawing no, drawing number, p&id, p&ids, p&id no, p&i, documents,
            review documents, reference documents, drawings references, granskningsunderlag, underlag,
            ritning, zeichnung, r&i, unterlagen, tekening, tekeningen, tegning""",
        "date": "date, meeting date, study date, session date, datum, dato",
        "signature": "signature, sign, initials, signatur, unterschrift, handtekening, paraaf",
        "boundaries": """boundary, boundaries, node boundary, node boundaries, avgränsning, avgränsningar,
            gränser, grenzen, abgrenzung, begrenzing, avgrensning""",
        "design_intent": """design intent, design intention, intention, intent, node intent, node intention,
            syfte, avsikt, designavsikt, konstruktionsavsikt, avsedd funktion, sollfunktion, ontwerpintentie,
            ontwerpdoel, hensikt, designintensjon, formål""",
        "notes": "notes, anteckningar",
        "note": """plant, site, facility, company, client, project, project no, study, study title, team,
            facilitator, leader, scribe, revision, rev, page, sheet, description, design conditions,
            operating conditions, prepared by, checked by, approved by, reviewed by, note, legend,
            total, sum, summa, summe, totaal, fabrik, anläggning, projekt, deltagare, sida, anlage,
            teilnehmer, seite, installatie, deelnemers, anlegg, prosjekt, deltakere""",
    }
)

AS_ABOVE = _set(
    """ditto, dito, idem, as above, same as above, som ovan, samma som ovan, wie oben, dto, desgl,
    als boven, zoals boven, som over, som ovenfor"""
)
NOTHING = _set(
    """none, no, nil, n/a, not applicable, none identified, none required, none shown, no safeguards, no action,
    no recommendations, no credit, no credit taken, not credited, none credited, no ipl, no ipls, tbd, tbc,
    inga, ingen, inget, saknas, keine, kein, geen, nvt"""
)
CLOSED = _set(
    """closed, complete, completed, done, implemented, klar, klart, stängd, åtgärdad, utförd, erledigt,
    abgeschlossen, umgesetzt, afgerond, gereed, gesloten, lukket, ferdig, utført"""
)
YES = _set("yes, y, x, true, 1, ja, j, ipl")
NO = _set("no, n, false, 0, nej, nein, nee, nei, n/a")
