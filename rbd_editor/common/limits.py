"""The sizes past which input is refused. docs/file-format.md states them."""

FILE_BYTES = 64 * 2**20
JSON_NESTING = 64
XML_NESTING = 200
XML_ELEMENTS = 1_500_000
GML_WORDS = 3_000_000
# Nodes and links together.
NETWORK_PARTS = 100_000
GALILEO_WORDS = 1_500_000
# Of one group in an Open-PSA file.
COMMON_CAUSE_EVENTS = 10_000
BLOCKS = 200_000
LINKS = 1_000_000
GROUP_UNITS = 1_000_000
CONSECUTIVE_UNITS = 2_000
# n·k in a line, and n·k² in a ring, stay below this.
CONSECUTIVE_STATES = 200_000
STANDBY_UNITS = 50
TOKENS = 10**9
MARKINGS = 1_000_000
# Places times transitions, of a net whose markings are searched.
NET_CELLS = 25_000_000
ARRANGED_PARTS = 10_000
CHANNELS = 100
COMPARED_DESIGNS = 20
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
# Of one assembly in its parent, and in all the assemblies of a parts list.
ASSEMBLY_COPIES = 10_000
LISTED_BLOCKS = 400_000
# In one row of life data.
LIFE_DATA_COUNT = 10**9
LIFE_TABLE_ROWS = 10_000
FAILURE_MODES = 100
FMECA_ROWS = 20_000
OPTIONS = 10_000
NEEDED_UNITS = 100
