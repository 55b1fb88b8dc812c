//! `machstem cases`: the built-in cases.

use std::collections::BTreeMap;

use rayon::prelude::*;

use crate::case::{Case, built_in_case, built_in_cases};
use crate::driver::Outlook;
use crate::error::{Error, Result};

/// How many cells of each case the estimate of its cost rests on.
const SAMPLE: usize = 2000;

#[derive(Debug, clap::Args)]
pub(super) struct Arguments {
    /// Print the file of this case, as a start for your own
    name: Option<String>,
}

pub(super) fn execute(arguments: Arguments) -> Result<()> {
    let Some(name) = arguments.name else { return list() };
    let found = built_in_case(&name).map_err(|what| Error::Input(format!("there is no {what}")))?;
    say!("{}", found.1.trim_end());
    Ok(())
}

fn list() -> Result<()> {
    let all = built_in_cases();
    let width = all.iter().map(|case| case.0.len()).max().unwrap_or(0);
    let line = |&(name, _): &(&str, &str)| {
        let case = Case::built_in(name, &[])?;
        let cost = Outlook::new(&case, SAMPLE)?.duration();
        Ok((case.topic, format!("  {name:width$}  {cost:14}  {}", case.description)))
    };
    let mut topics = BTreeMap::<_, Vec<_>>::new();
    for (topic, line) in all.par_iter().map(line).collect::<Result<Vec<_>>>()? {
        topics.entry(topic).or_default().push(line);
    }
    for (topic, lines) in topics {
        say!("{topic}\n{}\n", lines.join("\n"));
    }
    say!("Times are rough estimates for one core.");
    say!("`machstem run NAME` runs a case, and `machstem cases NAME` prints its file.");
    Ok(())
}
