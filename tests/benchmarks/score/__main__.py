import sys

from tests.benchmarks.score.command import main

sys.exit(main())
