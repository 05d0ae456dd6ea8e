"""The sizes past which input is refused. docs/file-format.md states them."""

FILE_BYTES = 64 * 2**20
JSON_NESTING = 64
BLOCKS = 200_000
LINKS = 1_000_000
GROUP_UNITS = 1_000_000
CONSECUTIVE_UNITS = 2_000
# n·k in a line, and n·k² in a ring, stay below this.
CONSECUTIVE_STATES = 200_000
STANDBY_UNITS = 50
SPARES = 1_000_000
DIAGRAM_NESTING = 100
LAW_NESTING = 16
LAW_PARTS = 1_000
NAME_LENGTH = 1_000
TEXT_LENGTH = 20_000
COORDINATE = 1e8
TIME = 1e100
RATE = 1e100
TABLE_ROWS = 200_000
TABLE_COLUMNS = 256
# Blank ones included: as many as a spreadsheet has.
SHEET_ROWS = 2**20
WORKBOOK_BYTES = 256 * 2**20
