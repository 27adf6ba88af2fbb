"""The program at argv[1] writes, checks and serves the examples that argv[3:] name, in the empty folder at argv[2]."""
import json
import os
import subprocess
import sys
import time
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

limen = sys.argv[1]
examples = sys.argv[3:]
os.chdir(sys.argv[2])
opener = build_opener(ProxyHandler({}))
for example in examples:
    subprocess.run([limen, "new", example, example], check=True, capture_output=True)
    for protocol in Path(example).glob("*.json"):
        if protocol.name not in ("protocol.schema.json", "model.json"):
            # The visibility model, SI and TI are slow, and need nothing from the installed tree.
            subprocess.run([limen, "check", protocol, "--display", "nominal", "--model-megapixels", "0",
                            "--siti-megapixels", "0"], check=True, capture_output=True)
    with subprocess.Popen([limen, "serve", example], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as server:
        try:
            root, token = server.stdout.readline().decode().strip().split("?")

            def get(path, query=""):
                return opener.open(f"{root}{path}?{token}{query}").read()

            assert b"<main>" in get("") and b"function poll" in get("page.js")
            while "ok" not in (design := json.loads(get("design"))):
                time.sleep(0.02)
            assert design["ok"] and design["timelines"][0]["parts"], (example, design["messages"])
            last = len(design["conditions"]) - 1
            assert get("picture", f"&plan={design['plan_version']}&condition={last}&view=1").startswith(b"\x89PNG")
        finally:
            server.terminate()
    assert server.returncode == 0
print(len(examples), "examples passed")
