"""The checks of the code's shape find what they are meant to."""

import pytest

import check_structure
import generate_signatures

CORE, PACKAGE = "native/src", "napari-plugin/src/unblink"
SOUND = {
    f"{CORE}/stages/fit.cpp": '#include "linking/sampler.h"\nx = Uniform(random);\ny = random();',
    f"{PACKAGE}/_a.py": "from unblink import _core\nfrom unblink._b import B",
    f"{PACKAGE}/_b.py": "",
    f"{PACKAGE}/__init__.py": "from unblink._a import A",
}


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({}, None),
        ({f"{CORE}/screening/a.h": '#include "kinetics/known.h"'}, "may not include"),
        ({f"{CORE}/stages/a.h": '#include "results/result_builder.h"'}, "may not include"),
        ({f"{CORE}/stages/a.h": '#include "unblink/analysis/result.h"'}, "may not include"),
        ({f"{CORE}/models/kinds/a.h": '#include "fitting/shortcuts.h"'}, "may not include"),
        ({f"{CORE}/new/a.h": ""}, "lies in no part"),
        ({"native/include/unblink/a.h": '#include "base/text.h"'}, "includes the private"),
        ({f"{CORE}/base/{number}.h": "" for number in range(41)}, "has 41 files"),
        ({f"{CORE}/base/a.h": "add(cover.Draw(random),\n 1 + Uniform(random));"}, "twice"),
        ({f"{CORE}/base/a.h": "time = items[random() % n] - Uniform(random);"}, "twice"),
        ({f"{PACKAGE}/_b.py": "def late():\n    from unblink._a import A"}, "import each other"),
    ],
)
def test_each_breach_is_found(tmp_path, files, words):
    for name, text in (SOUND | files).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    assert [words in breach for breach in check_structure.breaches(tmp_path)] == [True] * bool(
        words
    )


def test_the_python_signatures_are_up_to_date():
    written = generate_signatures.TARGET.read_text("utf-8")
    assert written == generate_signatures.module_text(), "run `make format`"
