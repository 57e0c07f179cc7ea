"""`python -m app` is the same as `wordwarp`."""

from app.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
