"""The stated limits of the web app. `docs/web.md` lists them."""

from typing import NamedTuple

from evenhand.formats import ReadLimits

# Private use.
MOST_PEOPLE = 250
MOST_ITEMS = 500
MOST_ITEMS_EVER = 2_000  # With those that were removed, which keep their numbers.
LONGEST_NAME = 200
LONGEST_DESCRIPTION = 1_000
LONGEST_CURRENCY = 4
LARGEST_AMOUNT = 10**12 - 1
MOST_MINUTES, MOST_TIMES = 1_440, 50  # Of a chore: each time, and in a week.
MOST_CORRECTIONS = 5_000
MOST_DIVISIONS = 10_000
MOST_REISSUES = 20
MOST_DEVICES = 20
DAYS_TO_ANSWER = 7  # The least, after a deadline is set, a correction made or a link replaced.
DAYS_TO_BRING_FORWARD = 30  # The least notice of a deadline that is earlier than one shown before.
DAYS_DELETED = 365  # How long the links of a deleted result say so.
MINUTES_IDLE = 20  # On a shared computer.

PHOTO_BYTES = 20_000_000
PHOTO_PIXELS = 70_000_000
PHOTO_BYTES_ON_A_SERVER = 10**9

# Quick use and the API.
READING = ReadLimits(
    people=3_000, items=2_000, values=200_000, file_bytes=2_000_000, unpacked_bytes=30_000_000
)
LONGEST_TIME_LIMIT = 30
MOST_ROLES = 2_500  # The rows, and the columns, that one page offers to change.

# A file comes back from the page that shows what was read, a third longer in base64.
LARGEST_UPLOAD = 5_000_000
LARGEST_FORM = 100_000
MOST_FIELDS = 6_000
SECONDS_TO_SEND = 120

JOBS_AT_ONCE = 2
JOBS_WAITING = 8
JOB_MEMORY = 2 * 2**30
SECONDS_FOR_A_REQUEST = 90
SECONDS_FOR_A_DIVISION = 1_800


class Rate(NamedTuple):
    at_once: int
    a_minute: int


# For each client address. A whole class or club may share one.
REQUESTS = Rate(3_000, 6_000)
JOBS = Rate(60, 60)
PHOTOS = Rate(500, 60)
NEW_DIVISIONS = Rate(20, 1)
# For each person's link.
SAVES = Rate(120, 240)
PASSWORD_TRIES = Rate(10, 1)
