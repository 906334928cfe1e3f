"""What a heading says about the cells under it, or beside it."""

import re
import unicodedata
from enum import Enum, auto

_WORD = re.compile(r"[^\W_]+|#")
_POSSESSIVE = re.compile(r"['’]s\b")
_BRACKETED = re.compile(r"(?<=\S) ?[(\[].*[)\]]")


class Role(Enum):
    PERSON = auto()
    ITEM = auto()
    NAME = auto()
    FIRST_NAME = auto()
    LAST_NAME = auto()
    PERSON_ID = auto()
    ITEM_ID = auto()
    ID = auto()
    EMAIL = auto()
    TIMESTAMP = auto()
    VALUE = auto()
    APPRAISAL = auto()
    QUANTITY = auto()
    TOTAL = auto()
    SUMMARY = auto()
    DESCRIPTION = auto()
    NOTES = auto()
    RANK = auto()
    ENTITLEMENT = auto()
    # About an item, so never a person; but "Photo" may itself be an item.
    ITEM_DETAIL = auto()
    PERSON_DETAIL = auto()


def _words(text: str) -> list[str]:
    text = text.casefold()
    if not text.isascii():
        text = "".join(
            c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c)
        )
    return _WORD.findall(_POSSESSIVE.sub("", text))


# An underscore joins the words of a phrase. A plural in -s is found without being listed.
_VOCABULARY = {
    Role.PERSON: """person people heir agent player participant respondent beneficiary
        beneficiaries sibling member family_member who bidder student voter reviewer user partner
        child children recipient claimant roommate relative inheritor legatee party spouse employee
        personen erbe erben erbin teilnehmer personne heritier persona heredero pessoa herdeiro
        erede eredi persoon erfgenaam arving osoba spadkobierca наследник участник יורש 相続人 姓名
        氏名 who_are_you""",
    Role.ITEM: """item asset good object thing article belonging possession property heirloom what
        product piece resource alternative course project paper prize gift inventory stuff content
        gegenstand gegenstande objekt artikel objet bien objeto articulo bienes bem oggetto oggetti
        bene voorwerp foremal genstand przedmiot predmet предмет вещь פריט 物品 品目 品名""",
    Role.NAME: "name full_name label nom nombre nome naam namn navn nazwa имя название שם 名前",
    Role.FIRST_NAME: "first_name firstname given_name forename vorname prenom",
    Role.LAST_NAME: "last_name lastname surname family_name nachname apellido",
    Role.ITEM_ID: "lot sku serial catalog catalogue",
    Role.ID: """id # no nr num ref reference code index idx row line s_n s_no sr_no sl_no pos tag
        unnamed_0 response_id responseid submission_id""",
    Role.EMAIL: "email e_mail email_address e_mail_address username courriel e_mail_adresse",
    Role.TIMESTAMP: """timestamp time_stamp start_time completion_time last_modified_time submitted
        submitted_at submitted_on submission_date submission_time date_submitted start_date
        end_date startdate enddate zeitstempel horodateur marca_temporal tijdstempel
        carimbo_de_data_hora отметка_времени חותמת_זמן タイムスタンプ""",
    Role.VALUE: """value valuation point pts bid utility utilities score rating worth amount wtp
        willingness_to_pay preference wert punkte valeur valor valore puntos waarde""",
    Role.APPRAISAL: """appraisal appraised appraiser estimate estimated est price cost fmv msrp rrp
        assessed assessment schatzwert marktwert verkehrswert zeitwert preis prix estimation
        valeur_estimee precio tasacion valor_estimado prezzo stima preco prijs taxatie cena цена
        стоимость""",
    Role.QUANTITY: """quantity quantities qty qnty count copies units pcs how_many multiplicity
        anzahl menge stuck stuckzahl quantite qte cantidad quantita quantidade aantal antal ilosc
        количество כמות 数量""",
    Role.TOTAL: """total sum summe gesamt gesamtsumme insgesamt totaal totale totaux somme
        somma summa totalt razem celkem yhteensa osszesen итого всего сумма סה_כ
        合計 合计 总计 σ""",
    Role.SUMMARY: """subtotal sub_total zwischensumme sous_total average avg mean median maximum
        minimum highest lowest max_bid max_value min_value remaining left left_to_spend unspent
        unallocated budget difference diff check checksum std_dev stdev durchschnitt mittelwert
        moyenne promedio""",
    Role.DESCRIPTION: """description desc descr beschreibung bezeichnung designation descripcion
        descrizione descricao omschrijving opis описание תיאור""",
    Role.NOTES: """note comment remark detail memo info information observation reason notiz notizen
        bemerkung bemerkungen anmerkung anmerkungen kommentar remarque commentaire nota comentario
        observaciones opmerking opmerkingen uwagi примечание примечания комментарий הערות 備考""",
    Role.RANK: "rank ranking priority order choice",
    Role.ENTITLEMENT: "entitlement weight capacity",
    Role.ITEM_DETAIL: """category type kind room location condition year date size height width
        length depth dimension colour color material brand make model maker artist owner origin
        provenance status photo picture image link url box shelf floor group section title source
        winner assigned assigned_to awarded_to allocated_to goes_to given_to year_made year_bought
        purchase_year purchase_date insured kategorie
        raum zimmer ort jahr zustand categorie annee categoria""",
    Role.PERSON_DETAIL: """age gender sex relation relationship phone_number mobile_number zip
        zip_code postcode address birth_year year_of_birth date_of_birth dob duration progress
        duration_in_seconds ip_address""",
}
_ROLE_OF = {
    " ".join(_words(phrase)): role for role, text in _VOCABULARY.items() for phrase in text.split()
}
_FILLERS = frozenset(
    _words(
        "the of in per each for all your my our any other additional further extra general short "
        "brief optional grand overall estate list usd eur gbp chf cad aud dollars euros pounds "
        "or and to be must should used spent given available allowed row column"
    )
)
# Before a word for value, these make it a price from outside.
_OUTSIDE = frozenset(
    _words(
        "market fair insurance insured probate auction retail resale replacement sale selling "
        "purchase original current cash book tax approx approximate official actual monetary "
        "dollar net gross unit asking professional expert independent low high ebay"
    )
)
_NUMBERING = frozenset({"number", "no", "nr", "num", "id", "#", "code", "ref", "index"})
_TOTAL_WORD = re.compile(r"\b(?:sub-?)?totals?\b|\bsum(?:me)?\b|^gesamt|^s[ou]ma$", re.IGNORECASE)
_VALUE_WORD = r"(?:values?|valuations?|points|pts|bids?|scores?|ratings?|appraisals?|estimates?)"
_WRAPPED = (
    re.compile(rf"(.+?)(?:['’]s?)?[ _:(\-–]+{_VALUE_WORD}\)?(?: ?\([^()]*\))?", re.IGNORECASE),
    re.compile(rf"(?:{_VALUE_WORD}|worth)[ _:(\-–]+(?:(?:to|for|of|by) )?([^()]+)\)?", re.I),
    re.compile(r"(.+?) ?[(\[](?:in )?(?:[$€£¥₪₹%]|USD|EUR|GBP|CHF|CAD|AUD)[)\]]"),
)


def role_of(heading: str) -> Role | None:
    """None for anything that may be someone's or something's name."""
    if len(heading) > 120:
        return None
    if heading.strip() in ("№", "N°", "Nº"):
        return Role.ID
    words = _words(_BRACKETED.sub("", heading))
    if words and words[-1].isdigit() and len(words) < 3 and not _lookup(" ".join(words)):
        return None  # Most names in a huge table are like "Item 17".
    if words == ["share"]:  # "Shares" are things that people inherit.
        return Role.ENTITLEMENT
    if role := _lookup(" ".join(words)):
        return role
    if "your" in words and "name" in words:
        return Role.PERSON
    words = [word for word in words if word not in _FILLERS]
    if len(words) > 1 and _lookup(words[0]) is Role.TOTAL:
        words = [word for word in words if not word.isdigit()] if len(words) > 2 else words
    return _lookup(" ".join(words)) or (_role_of_phrase(words) if words else None)


def numbered_role(names: list[str]) -> Role | None:
    """PERSON for "Agent 1", "Agent 2"…, and ITEM for "item_a", "item_b"…"""
    stems = set()
    for name in names[:50]:
        match = re.fullmatch(r"([^\W\d_]{3,20})(?:[ _#-]*\d+|[ _-][A-Za-z])", name)
        stems.add(_lookup(match[1].casefold()) if match else None)
    return stems.pop() if stems in ({Role.PERSON}, {Role.ITEM}) else None


def mentioned_side(corner: str) -> Role | None:
    """ITEM for "Household item" or "Things to divide", and the like for PERSON."""
    words = _words(corner)
    sides = {_lookup(word) for word in words[:1] + words[-1:]} & {Role.PERSON, Role.ITEM}
    return sides.pop() if len(sides) == 1 and len(words) < 5 else None


def mentions_total(name: str) -> bool:
    """True of "Kitchen total", but also of "Total Gym", so the numbers must decide."""
    return bool(_TOTAL_WORD.search(name))


def mentions_notes(heading: str) -> bool:
    return any(_lookup(word) in (Role.NOTES, Role.DESCRIPTION) for word in _words(heading))


def mentions_price(heading: str) -> bool:
    """True of "Sotheby's estimate" and "Scrap value", and not of "Ann's value" or "Jo Price"."""
    words = _words(heading)
    if any(word.startswith("apprais") for word in words):
        return True
    if len(words) < 2 or words[-1] not in ("value", "valuation", "estimate", "worth", "price"):
        return False
    if words[-1] in ("price", "worth"):
        return heading[-5].islower()
    return words[-1] == "estimate" or not re.search("['’]", heading)


def unwrapped(heading: str) -> str | None:
    """The name in "Ann's value", "Points (Ann)" or "Ann ($)"."""
    for pattern in _WRAPPED if len(heading) <= 120 else ():
        if (match := pattern.fullmatch(heading)) and (name := match[1].strip()):
            words = _words(name)
            is_plain = all(word in _FILLERS or word in _OUTSIDE or _lookup(word) for word in words)
            return None if is_plain else name
    return None


def _lookup(phrase: str) -> Role | None:
    return _ROLE_OF.get(phrase) or (
        _ROLE_OF.get(phrase[:-1]) if len(phrase) > 3 and phrase[-1] == "s" else None
    )


def _role_of_phrase(words: list[str]) -> Role | None:
    """The role of a heading such as "Item no.", "Total points" or "Person / Item"."""
    roles = list(map(_lookup, words))
    if words[-1] in _NUMBERING and (len(words) == 1 or all(roles[:-1])):
        if roles[0] in (Role.ITEM, Role.ITEM_ID):
            return Role.ITEM_ID
        return {Role.PERSON: Role.PERSON_ID, Role.ITEM_DETAIL: Role.ITEM_DETAIL}.get(
            roles[0] or Role.ID, Role.ID
        )
    if words[0] in ("number", "no", "#") and roles[1:] in ([Role.ITEM], [Role.QUANTITY]):
        return Role.QUANTITY
    if words[0] in ("year", "date") and words[-1].endswith(("ed", "ilt")):
        return Role.ITEM_DETAIL
    if not all(role or word in _OUTSIDE for word, role in zip(words, roles, strict=True)):
        return None
    if Role.VALUE in roles and _OUTSIDE.intersection(words) and Role.TOTAL not in roles:
        return Role.APPRAISAL
    if Role.TOTAL in roles and len(words) > 1 and Role.ITEM_DETAIL in roles:
        return Role.SUMMARY
    for role in (Role.SUMMARY, Role.TOTAL, Role.APPRAISAL, Role.QUANTITY, Role.VALUE):
        if role in roles and Role.ITEM_DETAIL not in roles:
            return role
    sides = [role for role in roles if role in (Role.PERSON, Role.ITEM)]
    if sides and set(roles) <= {Role.PERSON, Role.ITEM, Role.NAME}:
        return sides[0]
    if set(roles) <= {Role.ITEM, Role.NOTES, Role.DESCRIPTION}:
        return Role.DESCRIPTION if Role.DESCRIPTION in roles else Role.NOTES
    return Role.ITEM_DETAIL if roles == [Role.ITEM, Role.ITEM_DETAIL] else None
