//! The commands about backends, and what a run says when its backend cannot go on.

use serde_json::json;

use crate::support::Sandbox;

#[test]
fn verify_passes_on_this_adapter() {
    let table = Sandbox::new().succeeds(&["verify", "sod", "--steps", "5"]);
    assert_eq!(
        table.lines().filter(|line| line.starts_with("sod") && line.contains("pass")).count(),
        2,
        "{table}"
    );
}

#[test]
fn devices_lists_the_processor_and_an_adapter() {
    let list = Sandbox::new().succeeds(&["devices"]);
    assert!(
        list.starts_with("cpu ") && list.contains("\ngpu ") && !list.contains("gpu  none"),
        "{list}"
    );
}

#[test]
fn bench_prints_a_row_for_each_precision() {
    let table = Sandbox::new().succeeds(&["bench", "--cells", "48", "--backend", "cpu"]);
    let rates = table
        .lines()
        .filter(|line| line.starts_with("| cpu"))
        .map(|line| line.split('|').nth(4).unwrap());
    assert_eq!(
        rates.filter(|rate| rate.trim().parse::<f64>().unwrap().is_finite()).count(),
        2,
        "{table}"
    );
}

#[test]
fn kernels_writes_wgsl_and_spirv() {
    let sandbox = Sandbox::new();
    sandbox.succeeds(&["kernels", "liftoff", "--out", "built"]);
    assert!(
        std::fs::read_to_string(sandbox.path("built/sweep_y.wgsl"))
            .unwrap()
            .contains("fn sweep_y(")
    );
    let spirv = std::fs::read(sandbox.path("built/update_groups.spv")).unwrap();
    assert_eq!(spirv[..4], 0x0723_0203_u32.to_le_bytes());
}

#[test]
fn an_unknown_adapter_is_refused_with_the_known_ones() {
    let said = Sandbox::new().fails(2, &["run", "sod", "--backend", "gpu", "--adapter", "abacus"]);
    assert!(said.contains("abacus") && said.contains("this machine has"), "{said}");
}

#[test]
fn an_inflow_that_turns_unphysical_stops_the_run_and_says_where() {
    let inflow = json!({ "type": "inflow", "rho": 1, "u": 0, "p": "if(t < 0.05, 1, -1)" });
    for backend in ["cpu", "gpu"] {
        let left = format!("boundaries.left={inflow}");
        let said = Sandbox::new().fails(1, &["run", "sod", "--backend", backend, "--set", &left]);
        assert!(
            said.contains("the left boundary is unphysical") && said.contains("t = 0.05"),
            "{said}"
        );
    }
}

#[test]
fn a_state_that_overflows_stops_the_run_at_its_cell() {
    let initial = r#"initial=[{"rho": 1e-10, "p": 1e29}, {"where": "x > 0.5", "p": 1e30}]"#;
    for backend in ["cpu", "gpu"] {
        let arguments =
            ["run", "sod", "--backend", backend, "--precision", "f32", "--set", initial];
        let said =
            Sandbox::new().fails(1, &[&arguments[..], &["--set", "time.end=1e-20"]].concat());
        assert!(
            said.contains("not a finite number, in step 1") && said.contains("cell "),
            "{said}"
        );
    }
}

#[cfg(not(feature = "mpi"))]
#[test]
fn a_build_without_mpi_refuses_to_be_one_of_several_ranks() {
    let sandbox = Sandbox::new();
    let output =
        sandbox.command(&["run", "sod"]).env("OMPI_COMM_WORLD_SIZE", "2").output().unwrap();
    assert!(String::from_utf8_lossy(&output.stderr).contains("this build has no MPI"));
    assert!(output.status.code() == Some(2) && !sandbox.path("out").exists());
}

#[cfg(not(feature = "mpi"))]
#[test]
fn a_build_without_mpi_does_all_that_needs_no_other_rank() {
    let sandbox = Sandbox::new();
    let code = |arguments: &[&str], variables: &[(&str, &str)]| {
        sandbox.command(arguments).envs(variables.iter().copied()).output().unwrap().status.code()
    };
    let (step, run) = (("SLURM_STEP_NUM_TASKS", "4"), ["run", "sod", "--set", "output.formats=[]"]);
    assert_eq!(code(&["check", "sod"], &[step]), Some(0));
    for refused in [step, ("PMIX_RANK", "1"), ("PALS_RANKID", "2")] {
        assert_eq!(code(&run, &[refused]), Some(2), "{refused:?}");
    }
    assert_eq!(code(&run, &[step, ("SLURM_PTY_PORT", "4000")]), Some(0));
}
