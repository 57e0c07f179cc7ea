"""Published weights, from their publishers, by name and digest."""

import hashlib
from pathlib import Path

from huggingface_hub import hf_hub_download


def fetched(repository: str, file: str, sha256: str) -> Path:
    path = Path(hf_hub_download(repository, file))
    if hashlib.sha256(path.read_bytes()).hexdigest() != sha256:
        raise SystemExit(f"{file} of {repository} is not the file that this fit was written for.")
    return path
