//! `index.html` in a real browser.

use serde_json::{Value, json};

use crate::support::{Sandbox, headless_chromium, small_blast};

/// Works the controls as a reader would, and leaves what it saw in the page.
const READER: &str = r##"<script>
const [image, frames] = ["#picture", "#slider"].map((name) => document.querySelector(name));
const sources = [image.src];
const after = (action) => { action(); sources.push(image.src); };
after(() => { frames.value = 1; frames.dispatchEvent(new Event("input")); });
after(() => document.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight" })));
after(() => document.querySelectorAll("#switch button")[1].click());
document.querySelector("#play").click();
setTimeout(() => {
  after(() => document.querySelector("#play").click());
  image.decode().then(() => {
    document.body.textContent = "SEEN" + JSON.stringify({
      pictures: new Set(sources).size,
      width: image.naturalWidth,
      title: document.querySelector("h1").textContent,
      legend: document.querySelector(".legend").textContent,
      warnings: document.querySelector("#warnings").textContent,
      injected: document.querySelectorAll("b").length,
      plots: [...document.querySelectorAll("svg .name")].map((name) => name.textContent),
      curves: document.querySelectorAll("svg path").length,
    }) + "SEEN";
  });
}, 500);
</script>"##;

#[test]
fn the_page_works_alone_and_keeps_names_as_text() {
    let sandbox = Sandbox::new();
    let Some(mut browser) = headless_chromium(&sandbox) else { return };
    let markup = "</script><b>bold</b> & {data} <!--";
    let mut case = small_blast();
    case["title"] = json!(markup);
    case["bodies"][0]["name"] = json!(markup);
    case["constants"] = json!({ "spare": 1 });
    case["bodies"][0]["motion"]["lock"] = json!(["y"]);
    case["output"]["formats"] = json!(["png"]);
    case["output"]["images"] = json!([{"size": 400}, {"style": "schlieren", "size": 400}]);
    sandbox.write(
        "alone/index.html",
        sandbox.run_json("blast", &case, &[]).text("index.html") + READER,
    );

    browser.args(["--disable-gpu", "--virtual-time-budget=5000", "--dump-dom"]);
    let output = browser
        .arg(format!("file://{}", sandbox.path("alone/index.html").display()))
        .output()
        .unwrap();
    let [page, log] = [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
    assert!(!log.contains(":CONSOLE"), "{log}");
    let seen: Value = serde_json::from_str(
        page.split("SEEN")
            .nth(1)
            .expect(&log)
            .replace("&lt;", "<")
            .replace("&gt;", ">")
            .replace("&amp;", "&")
            .as_str(),
    )
    .unwrap();
    assert_eq!([&seen["pictures"], &seen["width"], &seen["injected"]], [5, 400, 0]);
    assert_eq!(seen["title"], markup);
    assert!(seen["warnings"].as_str().unwrap().contains("nothing uses the constant `spare`"));
    assert!(seen["legend"].as_str().unwrap().contains(markup));
    let is_plotted = |name| seen["plots"].as_array().unwrap().contains(&json!(name));
    assert!(is_plotted("x") && is_plotted("fy") && !is_plotted("vy"), "{seen}");
    // Six plots of one body, four of two probes, and at least the mass and the energy.
    assert!(seen["curves"].as_u64().unwrap() >= 6 + 8 + 2);
}
