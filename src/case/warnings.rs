//! What a valid case does that its author probably did not mean.

use super::Case;

impl Case {
    /// What is allowed but will probably disappoint, each ready to print.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = [self.remarks.clone(), self.initial.warnings()].concat();
        let Ok(Some(bodies)) = self.placed_bodies() else { return warnings };
        warnings.extend(bodies.warnings().iter().map(|text| format!("warning: {text}")));
        for probe in &self.output.probes {
            let [column, row] = self.gauge_cell(&bodies, probe.at);
            if bodies.wet(row..row + 1)[column] == 0.0 {
                let cause = format!("probe \"{}\" starts inside a body", probe.name);
                warnings.push(probe.place.warning((cause, "it reads nothing while it is covered")));
            }
        }
        warnings
    }
}
