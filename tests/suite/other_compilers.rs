//! The kernels under the two shader compilers that come with Chromium, neither of which shares code
//! with lavapipe or naga.

use std::collections::BTreeMap;
use std::fs;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::Stdio;
use std::sync::mpsc;
use std::time::Duration;

use serde_json::{Value, json};

use crate::support::{Sandbox, headless_chromium, outside_tool, under_every_scheme};

#[test]
fn verify_passes_on_swiftshader() {
    let driver = Path::new("/usr/lib/chromium/vk_swiftshader_icd.json");
    let Some(driver) = outside_tool("SwiftShader", driver.exists().then_some(driver)) else {
        return;
    };
    let sandbox = Sandbox::new();
    let mut command = sandbox.command(&["verify", "--backend", "gpu", "--adapter", "swiftshader"]);
    let output =
        command.env("VK_ICD_FILENAMES", driver).env_remove("VK_DRIVER_FILES").output().unwrap();
    let [table, said] = [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
    assert!(output.status.success(), "{table}{said}");
    for row in ["liftoff", "steady-square", "large grid", "overflow"] {
        assert!(
            table.lines().any(|line| line.starts_with(row) && line.contains("pass")),
            "{table}"
        );
    }
}

/// Logs a line for each of `modules`, and then a last one.
const COMPILE: &str = r#"
try {
  const device = await (await navigator.gpu.requestAdapter()).requestDevice();
  for (const [name, code] of Object.entries(modules)) {
    device.pushErrorScope("validation");
    const { messages } = await device.createShaderModule({ code }).getCompilationInfo();
    await device.popErrorScope();
    const errors = messages.filter((message) => message.type === "error");
    const places = errors.map((error) => `line ${error.lineNum}: ${error.message}`);
    console.log(`TINT ${errors.length ? "refuses" : "accepts"} ${name} ${JSON.stringify(places)}`);
  }
} catch (error) {
  console.log(`TINT cannot be used: ${error}`);
}
console.log("TINT has ended");
"#;

/// Only some invocations reach its barrier.
const FAULTY: &str = "@compute @workgroup_size(2)
fn main(@builtin(local_invocation_index) index: u32) { if index == 0u { workgroupBarrier(); } }";

/// The built-in cases that differ in their model, gas, scheme, dimensions or in having bodies, and
/// the Euler equations under each method and each solver.
fn varied_cases(sandbox: &Sandbox) -> Vec<String> {
    let mut kinds = BTreeMap::new();
    let folder = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("cases")).unwrap();
    let mut paths: Vec<_> = folder.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    for path in paths.iter().filter(|path| path.extension().is_some_and(|end| end == "json")) {
        let text = fs::read_to_string(path).unwrap();
        let bare: String = text.lines().filter(|line| !line.trim().starts_with("//")).collect();
        let case: Value = serde_json::from_str(&bare).unwrap();
        let (model, scheme) = (&case["model"], &case["scheme"]);
        let gas = model["eos"].get("type").unwrap_or(&model["eos"]);
        let shape = (case["grid"]["cells"][1].is_null(), case["bodies"].is_null());
        let kind = json!([model["type"], gas, scheme["method"], scheme["riemann"], shape]);
        kinds.entry(kind.to_string()).or_insert_with(|| path.display().to_string());
    }
    let sod = serde_json::from_str(&sandbox.succeeds(&["cases", "sod"])).unwrap();
    for (index, case) in under_every_scheme(&sod).iter().enumerate() {
        let file = format!("scheme-{index}.json");
        sandbox.write(&file, case.to_string());
        for key in ["method", "riemann"] {
            kinds.entry(case["scheme"][key].to_string()).or_insert_with(|| file.clone());
        }
    }
    kinds.into_values().collect()
}

#[test]
fn tint_accepts_the_kernels_of_every_model() {
    let sandbox = Sandbox::new();
    let Some(mut browser) = headless_chromium(&sandbox) else { return };
    let mut names = BTreeMap::from([(FAULTY.to_owned(), "faulty".to_owned())]);
    for case in varied_cases(&sandbox) {
        let output = sandbox.command(&["kernels", &case, "--out", "built"]).output().unwrap();
        let said = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success() || said.contains("has no kernels"), "{case}: {said}");
        let files = String::from_utf8(output.stdout).unwrap();
        for file in files.lines().filter(|file| file.ends_with(".wgsl")) {
            names.insert(fs::read_to_string(sandbox.path(file)).unwrap(), format!("{case}:{file}"));
        }
    }
    let modules: BTreeMap<_, _> = names.iter().map(|(text, name)| (name, text)).collect();
    sandbox.write("modules.js", format!("const modules = {};", json!(modules)));
    let page = format!("<script src=modules.js></script><script type=module>{COMPILE}</script>");
    sandbox.write("page.html", page);

    browser.args(["--enable-unsafe-webgpu", "--use-webgpu-adapter=swiftshader"]);
    browser.arg(format!("file://{}", sandbox.path("page.html").display()));
    let mut browser = browser.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    let (log, (sender, lines)) = (BufReader::new(browser.stderr.take().unwrap()), mpsc::channel());
    std::thread::spawn(move || log.lines().map_while(Result::ok).try_for_each(|l| sender.send(l)));
    // The limit only keeps a browser that has hung from hanging the suite.
    let lines = std::iter::from_fn(|| lines.recv_timeout(Duration::from_secs(300)).ok());
    let log: Vec<_> = lines.take_while(|line| !line.contains("TINT has ended")).collect();
    browser.kill().unwrap();
    browser.wait().unwrap();

    let (accepted, rest): (Vec<_>, Vec<_>) =
        log.into_iter().partition(|line| line.contains("TINT accepts"));
    let rest = rest.join("\n");
    assert!(rest.contains("TINT refuses faulty"), "{rest}");
    assert!(accepted.len() == modules.len() - 1 && accepted.len() > 50, "{rest}");
}
