from app.commands import Action
from recognizer import Vocabulary
from tests.app.cli.running import wordwarp

KEY, WAIT = {"kind": "keys", "arguments": ["a"]}, {"kind": "wait", "arguments": ["5"]}


def actions(vocabulary, *arguments):
    (line,) = wordwarp("actions", vocabulary, *arguments, "--json").lines
    return line


def test_steps_and_limits_are_set_and_go_through_an_export_unapproved(demo_vocabulary, tmp_path):
    line = actions(
        demo_vocabulary, "--set", "stop", "keys a", "--then", "wait 5", "--only-in", "stop", "gimp"
    )
    assert (line["steps"], line["only_in"], line["approved"]) == ([KEY, WAIT], "gimp", True)
    wordwarp("export", demo_vocabulary, tmp_path / "folder")
    wordwarp("enroll", tmp_path / "copy", tmp_path / "folder")
    assert actions(tmp_path / "copy") == line | {"approved": False}


def test_one_step_keeps_its_released_keys_and_new_steps_keep_the_limits(demo_vocabulary):
    actions(demo_vocabulary, "--set", "stop", "keys b", "--only-in-mode", "stop", "spelling")
    line = actions(demo_vocabulary, "--set", "stop", "keys a")
    assert (line["action"], line["only_in_mode"], line["approved"]) == (KEY, "spelling", True)
    line = actions(demo_vocabulary, "--only-in-mode", "stop", "")
    assert (line["action"], line["only_in_mode"], line["approved"]) == (KEY, None, True)


def test_a_limit_does_not_approve_somebody_elses_action(demo_vocabulary):
    with Vocabulary.open(demo_vocabulary) as vocabulary:
        vocabulary.set_action("stop", Action.parse("run evil").to_json())
    assert not actions(demo_vocabulary, "--only-in", "stop", "gimp")["approved"]


def test_a_bad_step_or_limit_changes_nothing(demo_vocabulary):
    command = "actions", demo_vocabulary, "--set", "stop", "keys a"
    assert wordwarp(*command, "--then", "wait soon").refused("“wait soon”")
    assert wordwarp(*command, "--only-in", "lights on", "gimp").refused("has an action")
    assert wordwarp("actions", demo_vocabulary, "--then", "click").status == 2
    assert wordwarp("actions", demo_vocabulary, "--json").lines == []
