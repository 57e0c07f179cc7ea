"""The student as a file for onnxruntime, which can take up where it left off."""

import io
import json
from pathlib import Path

import numpy as np
import onnx
import torch
from onnx import numpy_helper
from torch import Tensor, nn

from recognizer.endpoints.voice import BANDS, LEAD, PAST
from scripts.fit.network.student import Student

LARGE = 10_000  # weights; smaller tables keep their full precision


class _Resumable(nn.Module):
    """Takes each block's input for the steps just before, and gives it for these steps too."""

    def __init__(self, student: Student) -> None:
        super().__init__()
        self.student = student

    def forward(self, bands: Tensor, past: Tensor) -> tuple[Tensor, Tensor]:
        x, inputs = self.student.entry(bands[None])[:, LEAD:], []
        for number, block in enumerate(self.student.blocks):
            inputs.append(x)
            x = block(x, past[number : number + 1])
        return self.student.exit(x)[0], torch.cat(inputs)


def export(student: Student, path: Path, provenance: dict[str, object]) -> None:
    saved = io.BytesIO()
    torch.onnx.export(
        _Resumable(student).eval(),
        (torch.zeros(64, BANDS), torch.zeros(PAST)),
        saved,
        input_names=["bands", "past"],
        output_names=["frames", "inputs"],
        dynamic_axes={"bands": {0: "frames"}, "frames": {0: "pairs"}, "inputs": {1: "steps"}},
        dynamo=False,
    )
    model = onnx.load_from_string(saved.getvalue())
    for table in model.graph.initializer:  # half the size on disk; onnxruntime widens them once, on loading
        values, name = numpy_helper.to_array(table), table.name
        if values.size > LARGE:
            table.CopyFrom(numpy_helper.from_array(values.astype(np.float16), f"{name}.half"))
            model.graph.node.insert(
                0, onnx.helper.make_node("Cast", [table.name], [name], to=onnx.TensorProto.FLOAT)
            )
    for node in model.graph.node:  # they name the files of whoever ran the fit
        node.doc_string = ""
    model.metadata_props.add(key="provenance", value=json.dumps(provenance))
    onnx.save(model, path)
