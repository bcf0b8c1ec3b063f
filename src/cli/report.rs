//! `nomina report`

use super::Outcome;
use super::options::{Data, output};
use crate::frad::Rule;
use crate::report::{self, Format, Writer};

/// List what cataloguers should mend, each finding with its record, field and rule
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  nomina report
  nomina report --format csv > to-do.csv
  nomina report --rule dangling-link --rule duplicate-heading")]
pub(super) struct Args {
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// Only the findings of this rule; may be repeated
    #[arg(long = "rule", value_name = "RULE", value_parser = rule_named)]
    rules: Vec<Rule>,
    #[command(flatten)]
    data: Data,
}

pub(super) fn run(args: Args) -> anyhow::Result<Outcome> {
    let view = args.data.open()?.view()?;
    let mut writer = Writer::new(output(), args.format)?;
    report::examine(&view, |item| {
        let wanted = args.rules.is_empty() || args.rules.contains(&item.rule);
        if wanted { anyhow::Ok(writer.write(&item)?) } else { Ok(()) }
    })?;
    writer.finish()?;
    Ok(Outcome::Done)
}

fn rule_named(name: &str) -> Result<Rule, String> {
    use strum::IntoEnumIterator;
    let all = || Rule::iter().map(|rule| rule.to_string()).collect::<Vec<_>>().join(", ");
    Rule::iter()
        .find(|rule| rule.to_string() == name)
        .ok_or_else(|| format!("the rules are {}", all()))
}
