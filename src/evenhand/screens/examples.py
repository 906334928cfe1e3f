"""A made-up example of each kind, as the fields of its forms."""

from typing import Any

from evenhand.screens.form import Form
from evenhand.screens.plan import field_name

_LIKE, _FINE, _HATE = "I like it", "I do not mind it", "I hate it"

# `entries` has a row for each person, and a column for each of `items`.
_EXAMPLES: dict[str, dict[str, Any]] = {
    "belongings": {
        "title": "Grandmother's things",
        "items": ["Piano", "Wall clock", "Wedding ring", "Quilt", "Photo albums", "Tea set"],
        "entries": {
            "Ann": [100, 20, 60, 10, 40, ""],
            "Bob": [30, 100, "", 20, 70, 10],
            "Carla": [20, 10, 100, 60, 50, 40],
        },
    },
    "estate": {
        "title": "Father's estate",
        "items": ["House", "Car", "Piano", "Watch", "Letters"],
        "overall": {"cash": "95,000", "debts": "5,000"},
        "details": {
            "price": {"House": "240,000", "Car": "9,000", "Piano": "3,000", "Watch": "600"},
            "owed": {"House": "150,000"},
        },
        "entries": {
            "Ann": [100, "", 10, 5, 20],
            "Bob": ["", 100, "", 80, 30],
            "Carla": ["", 20, 100, 30, 90],
        },
        "limits": {"Ann": "40,000"},
    },
    "rent": {
        "title": "The flat on Mill Lane",
        "items": ["Big room", "Garden room", "Box room"],
        "overall": {"rent": "2,400"},
        "entries": {"Ann": [1000, 850, 550], "Bob": [900, 950, 550], "Carla": [900, 800, 700]},
    },
    "chores": {
        "title": "Our week",
        "items": ["Cooking", "Dishes", "Laundry", "Shopping", "Bathroom", "Floors"],
        "details": {
            "minutes": {"Cooking": 40, "Dishes": 20, "Laundry": 30}
            | {"Shopping": 75, "Bathroom": 40, "Floors": 45},
            "times": {"Cooking": 5, "Dishes": 7, "Laundry": 3},
        },
        "entries": {
            "Ann": [_LIKE, _HATE, _FINE, _FINE, _HATE, _FINE],
            "Bob": [_HATE, _FINE, _FINE, _LIKE, _FINE, _HATE],
            "Carla": [_FINE, _HATE, _LIKE, _HATE, _FINE, _FINE],
        },
    },
    "counts": {
        "title": "Weeks at the cabin",
        "items": ["Easter", "Midsummer", "July", "August", "Autumn break", "New Year"],
        "overall": {"most": 2, "per_group": 1},
        "details": {"group": dict.fromkeys(["Midsummer", "July", "August"], "Summer")},
        "entries": {
            "Ann": [60, 100, 80, 50, 10, 30],
            "Bob": [20, 70, 100, 90, 50, 10],
            "Carla": [30, 60, 90, 80, 20, 100],
        },
    },
}


def example_form(kind: str) -> Form:
    example = _EXAMPLES[kind]
    fields = {
        "go": "entries",
        "title": f"{example['title']} (a made-up example)",
        "people": "\n".join(example["entries"]),
        "items": "\n".join(example["items"]),
        **example.get("overall", {}),
    }
    for key, answers in example.get("details", {}).items():
        fields |= {field_name("detail", key, name): answer for name, answer in answers.items()}
    for person, row in example["entries"].items():
        fields[field_name("entry", person)] = example.get("limits", {}).get(person, "")
        for item, cell in zip(example["items"], row, strict=True):
            fields[field_name("entry", person, item)] = cell
    return Form({name: str(value) for name, value in fields.items()}, {})
