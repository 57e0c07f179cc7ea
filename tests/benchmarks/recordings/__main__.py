import sys

from tests.benchmarks.recordings.command import main

sys.exit(main())
