//! The recorded decisions, written so that `apply` can read them again.

use std::io::{self, Write};

use super::decide::recorded;
use super::ledger::{self, Ledger};
use super::sheet::{Prefixes, Ruling, SheetWriter, SssomWriter};
use super::{Result, SheetStyle, ours};
use crate::store::View;

/// Writes the decisions as a review table with their dates: all, or those of one entity.
pub fn list(view: &View, entity: Option<&str>, style: SheetStyle, out: impl Write) -> Result<()> {
    let only = entity.map(|entity| recorded(view, entity)).transpose()?;
    let only = only.map(|address| view.iris().entity(&address).into_string());
    let mut sheet = SheetWriter::new(out, style).dated();
    each_ruling(view, |ruling, labels| match &only {
        Some(only) if *only != ruling.entity && *only != ruling.target => Ok(()),
        _ => sheet.ruling(ruling, labels),
    })?;
    Ok(sheet.finish()?)
}

/// Writes the decisions as SSSOM/TSV. `licence` is an IRI or a name.
pub fn export_sssom(view: &View, licence: Option<&str>, out: impl Write) -> Result<()> {
    let mut prefixes = Prefixes::new(view.iris(), ours::schemes(view)?);
    view.each_decision(|decision| {
        prefixes.curie(decision.target.as_str());
        Result::Ok(())
    })?;
    let mut writer = SssomWriter::new(out, prefixes, view.iris(), licence)?;
    each_ruling(view, |ruling, labels| writer.ruling(ruling, labels))?;
    Ok(writer.finish()?)
}

/// Visits the decisions that are in force, under the entities that now hold them.
fn each_ruling(
    view: &View,
    mut visit: impl FnMut(&Ruling, &[String; 2]) -> io::Result<()>,
) -> Result<()> {
    let ledger = Ledger::read(view)?;
    view.each_decision(|decision| {
        let (address, target) = ledger::ends(view, &decision)?;
        let (entity, target) = (view.iris().entity(&address).into_string(), target.into_string());
        if entity == target || ledger.verdict(&entity, &target) != Some(decision.verdict) {
            return Ok(());
        }
        let theirs =
            view.iris().address_of(&target).map(|address| view.label(&address)).transpose()?;
        let labels = [view.label(&address)?, theirs.flatten()]
            .map(|label| label.map(|label| label.value).unwrap_or_default());
        let crate::store::Decision { verdict, score, evidence, at, .. } = decision;
        Ok(visit(&Ruling { entity, target, verdict, score, evidence, at: Some(at) }, &labels)?)
    })
}
