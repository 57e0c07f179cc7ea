"""How much Wordwarp takes on. Each limit is well above what people bring, and is checked early."""

LOWEST_RATE = 4_000  # below this, too little of speech is left
HIGHEST_RATE = 384_000
MOST_CHANNELS = 64

LONGEST_TAKE_S = 60  # with its margins
LONGEST_RECORDING_S = 600  # of a file read whole; one read in blocks may be of any length

LONGEST_NAME = 200  # characters
MOST_WORDS = 50_000
MOST_TAKES = 200_000

LARGEST_TEXT_BYTES = 64 * 2**20
MOST_LINES = 500_000  # of a word list
