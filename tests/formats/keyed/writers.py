"""Small keyed files, written and read without the product's own code."""

import json
import plistlib
import re
import shutil
import subprocess
import tomllib
from pathlib import Path
from urllib.parse import quote
from xml.sax.saxutils import escape

import javaproperties
import pytest
import yaml
from fluent.syntax import ast, parse
from lxml import etree

FRAMEWORK = Path("/usr/share/android-framework-res/framework-res.apk")
QT = Path("/usr/lib/qt6/bin")


def run(*command, **options):
    if not shutil.which(command[0]):
        pytest.skip(f"{command[0]} is not installed")
    done = subprocess.run(command, capture_output=True, check=False, **options)
    assert done.returncode == 0, done.stderr.decode() + done.stdout.decode()
    return done.stdout.decode(), done.stderr.decode()


def android(body):
    return f'<?xml version="1.0" encoding="utf-8"?>\n<resources>\n{body}</resources>\n'


def _android(texts, language):
    line = '    <string name="{}">"{}"</string>\n'
    quoted = {
        key: escape(json.dumps(text, ensure_ascii=False)[1:-1]) for key, text in texts.items()
    }
    return android("".join(line.format(*item) for item in quoted.items()))


def _json(texts, language):
    return json.dumps(texts, ensure_ascii=False, indent=2) + "\n"


def _strings(texts, language):
    return "".join(f'"{k}" = {json.dumps(t, ensure_ascii=False)};\n' for k, t in texts.items())


def _stringsdict(texts, language):
    formats = {key: {"NSStringLocalizedFormatKey": text} for key, text in texts.items()}
    return plistlib.dumps(formats, sort_keys=False).decode()


def _properties(texts, language):
    return javaproperties.dumps(texts, timestamp=False, ensure_ascii=False)


def _yaml(texts, language):
    return yaml.safe_dump({language: texts}, allow_unicode=True, sort_keys=False)


def _fluent(texts, language):
    empty = '{ "" }'
    return "".join(f"{key} = {text or empty}\n" for key, text in texts.items())


def resx(body):
    header = '  <resheader name="resmimetype"><value>text/microsoft-resx</value></resheader>\n'
    return f'<?xml version="1.0" encoding="utf-8"?>\n<root>\n{header}{body}</root>\n'


def _resx(texts, language):
    data = '  <data name="{}" xml:space="preserve">\n    <value>{}</value>\n  </data>\n'
    return resx("".join(data.format(key, escape(text)) for key, text in texts.items()))


def _each(line, start="", end=""):
    """A writer that puts each key and its text, in JSON's quotes, into this line."""

    def write(texts, language):
        lines = (line.format(k, json.dumps(t, ensure_ascii=False)) for k, t in texts.items())
        return start + "".join(lines) + end

    return write


def _php(texts, language):
    quoted = {key: re.sub(r"[\\']", r"\\\g<0>", text) for key, text in texts.items()}
    lines = "".join(f"    '{key}' => '{text}',\n" for key, text in quoted.items())
    return f"<?php\n\nreturn [\n{lines}];\n"


def _play(texts, language):
    escapes = str.maketrans({"\\": r"\\", "\n": r"\n", "'": "''"})
    return "".join(f"{key} = {text.translate(escapes)}\n" for key, text in texts.items())


def qt(messages, language="de"):
    return (
        f'<?xml version="1.0" encoding="utf-8"?>\n<!DOCTYPE TS>\n'
        f'<TS version="2.1" sourcelanguage="en" language="{language}">\n'
        f"<context>\n    <name>Main</name>\n{messages}</context>\n</TS>\n"
    )


def qt_message(source, translation="", attributes=""):
    state = "" if translation else ' type="unfinished"'
    return (
        f"    <message{attributes}>\n        <source>{escape(source)}</source>\n"
        f"        <translation{state}>{escape(translation)}</translation>\n    </message>\n"
    )


def xcstrings(strings):
    catalog = {"sourceLanguage": "en", "strings": strings, "version": "1.0"}
    return json.dumps(catalog, ensure_ascii=False, indent=2, separators=(",", " : ")) + "\n"


def unit(text, state="translated"):
    return {"stringUnit": {"state": state, "value": text}}


def _monolingual(write, source_name, target_name):
    def files(sources, targets):
        return {source_name: write(sources, "en"), target_name: write(targets, "de")}

    return files


def _qt(sources, targets):
    messages = (qt_message(text, targets.get(k, ""), f' id="{k}"') for k, text in sources.items())
    return {"app_de.ts": qt("".join(messages))}


def _xcstrings(sources, targets):
    strings = {
        key: {"localizations": ({"de": unit(targets[key])} if key in targets else {})}
        for key in sources
    }
    for key, text in sources.items():
        strings[key]["localizations"]["en"] = unit(text)
    return {"Localizable.xcstrings": xcstrings(strings)}


WRITERS = {
    "android": _monolingual(_android, "values-en/strings.xml", "values-de/strings.xml"),
    "json": _monolingual(_json, "locales/en/app.json", "locales/de/app.json"),
    "arb": _monolingual(_json, "app_en.arb", "app_de.arb"),
    "strings": _monolingual(_strings, "en.lproj/App.strings", "de.lproj/App.strings"),
    "stringsdict": _monolingual(_stringsdict, "en.lproj/A.stringsdict", "de.lproj/A.stringsdict"),
    "properties": _monolingual(_properties, "app_en.properties", "app_de.properties"),
    "yaml": _monolingual(_yaml, "en.yml", "de.yml"),
    "fluent": _monolingual(_fluent, "en/app.ftl", "de/app.ftl"),
    "resx": _monolingual(_resx, "App.en.resx", "App.de.resx"),
    "php": _monolingual(_php, "lang/en/app.php", "lang/de/app.php"),
    "module": _monolingual(
        _each("  {}: {},\n", "export default {\n", "};\n"), "i18n/en.mjs", "i18n/de.mjs"
    ),
    "json5": _monolingual(_each("  {}: {},\n", "{\n", "}\n"), "en.json5", "de.json5"),
    "toml": _monolingual(_each("{} = {}\n"), "i18n/en.toml", "i18n/de.toml"),
    "list": _monolingual(_each("- id: {}\n  translation: {}\n"), "i18n/en.yaml", "i18n/de.yaml"),
    "play": _monolingual(_play, "conf/messages.en", "conf/messages.de"),
    "qt": _qt,
    "xcstrings": _xcstrings,
}
"""From the English and the German texts by key, to files by name: the source's first."""
BILINGUAL = ("qt", "xcstrings")


def compiled_by_aapt(res):
    """What aapt2 makes of a folder of resources, as its own listing."""
    if not FRAMEWORK.exists():
        pytest.skip("android-framework-res is not installed")
    build = res.with_name(res.name + "-build")
    build.mkdir(exist_ok=True)
    (build / "manifest.xml").write_text('<manifest package="org.example"/>')
    run("aapt2", "compile", "--dir", res, "-o", build / "res.zip")
    link = ("aapt2", "link", "-I", FRAMEWORK, "--manifest", build / "manifest.xml")
    run(*link, "--no-resource-removal", build / "res.zip", "-o", build / "app.apk")
    return run("aapt2", "dump", "resources", build / "app.apk")[0]


def _read_android(path):
    listing = compiled_by_aapt(path.parent.parent)
    return dict(re.findall(r'string/(\w+)\n +\(de\) "(.*)"\n', listing))


def read_with_java(path, charset):
    program = path.with_name("Dump.java")
    program.write_text(
        "public class Dump { public static void main(String[] a) throws Exception {"
        " var p = new java.util.Properties();"
        " p.load(new java.io.FileReader(a[0], java.nio.charset.Charset.forName(a[1])));"
        " p.storeToXML(System.out, null); } }"
    )
    if not shutil.which("javac"):
        pytest.skip("no JDK is installed")
    listing = run("java", program, path, charset)[0]
    return {e.get("key"): e.text for e in etree.fromstring(listing.encode()).iter("entry")}


def read_with_qt(path):
    """Each message's forms, after a round through Qt's compiled format."""
    _, warnings = run(QT / "lrelease", "-idbased", path, "-qm", path.with_suffix(".qm"))
    assert "plural" not in warnings
    return run(QT / "lconvert", path.with_suffix(".qm"), "-of", "ts")[0]


def _read_qt(path):
    messages = etree.fromstring(read_with_qt(path).encode()).iter("message")
    return {m.findtext("source"): m.findtext("translation") for m in messages}


def fluent_texts(text):
    """The messages that have only text and string literals."""
    body = parse(text).body
    assert not any(isinstance(entry, ast.Junk) for entry in body)
    return {
        entry.id.name: "".join(
            e.value if isinstance(e, ast.TextElement) else e.expression.parse()["value"]
            for e in entry.value.elements
        )
        for entry in body
        if isinstance(entry, ast.Message)
    }


def _read_strings(path):
    lines = re.findall(r'(?m)^("\w+") = (".*");$', path.read_text(encoding="utf-8"))
    return {json.loads(key): json.loads(text, strict=False) for key, text in lines}


def _read_xcstrings(path):
    strings = json.loads(path.read_bytes())["strings"]
    german = {key: entry["localizations"].get("de") for key, entry in strings.items()}
    return {key: entry["stringUnit"]["value"] for key, entry in german.items() if entry}


def read_with_php(path):
    program = "echo json_encode((object) (require $argv[1]));"
    return json.loads(run("php", "-n", "-r", program, path)[0])


def read_with_node(path, export="default"):
    """JSON5 is read as the JavaScript that it is."""
    code = "export default " * (path.suffix == ".json5") + path.read_text(encoding="utf-8")
    program = f"import(process.argv[1]).then(m => console.log(JSON.stringify(m.{export})))"
    return json.loads(run("node", "-e", program, f"data:text/javascript,{quote(code)}")[0])


def _read_resx(path):
    return {data.get("name"): data.findtext("value") for data in etree.parse(path).iter("data")}


def _read_play(path):
    lines = re.findall(r"(?m)^(\w+) = (.*)$", path.read_text(encoding="utf-8"))
    return {key: text.replace("''", "'").replace("\\\\", "\\") for key, text in lines}


READERS = {
    "resx": _read_resx,
    "php": read_with_php,
    "module": read_with_node,
    "json5": read_with_node,
    "toml": lambda path: tomllib.loads(path.read_text(encoding="utf-8")),
    "list": lambda path: {m["id"]: m["translation"] for m in yaml.safe_load(path.read_bytes())},
    "play": _read_play,
    "android": _read_android,
    "json": lambda path: json.loads(path.read_bytes()),
    "arb": lambda path: {k: t for k, t in json.loads(path.read_bytes()).items() if k[0] != "@"},
    "strings": _read_strings,
    "stringsdict": lambda path: {
        key: entry["NSStringLocalizedFormatKey"]
        for key, entry in plistlib.loads(path.read_bytes()).items()
    },
    "properties": lambda path: read_with_java(path, "UTF-8"),
    "yaml": lambda path: yaml.safe_load(path.read_bytes())["de"],
    "fluent": lambda path: fluent_texts(path.read_text(encoding="utf-8")),
    "qt": _read_qt,
    "xcstrings": _read_xcstrings,
}
"""The German texts of a file by key, as the platform's own tool or another parser reads them."""
