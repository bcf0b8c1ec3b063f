//! What the dates of two portraits say of each other.

use super::comparison::{Comparison, Prospect};
use super::portrait::Portrait;
use crate::align::when::{Accord, When};

const LONGEST_LIFE: i32 = 120;
/// Further apart than this, two dates are not even a mistake about one person.
const WORST_MISTAKE: i32 = 10;

/// The dates of one event: of several, the two that conflict most or else agree best.
#[derive(Clone, Copy)]
struct Event {
    ours: When,
    theirs: When,
    accord: Accord,
    /// How they compare with what the policy withholds.
    in_private: Accord,
    is_another_day: bool,
    /// Years a slip apart, where each side has one date and at most one knows the month.
    may_be_slip: bool,
}

pub(super) struct Lifetimes {
    events: [Option<Event>; 2],
    is_personal: bool,
    is_impossible: bool,
}

fn deciding(ours: &[When], theirs: &[When]) -> Option<(Accord, When, When)> {
    let pairs = ours
        .iter()
        .flat_map(|&one| theirs.iter().map(move |&other| (one.accord(other), one, other)));
    let worst = pairs.clone().max_by_key(|pair| pair.0)?;
    if worst.0.is_conflict() { Some(worst) } else { pairs.min_by_key(|pair| pair.0) }
}

impl Event {
    fn of(our: &Portrait, their: &Portrait, end: usize) -> Option<Self> {
        let (accord, ours, theirs) = deciding(&our.life[end], &their.life[end])?;
        let whole = |portrait: &Portrait| {
            portrait.life[end].iter().copied().chain(portrait.withheld[end]).collect::<Vec<_>>()
        };
        let (our_whole, their_whole) = (whole(our), whole(their));
        let (in_private, one, other) = deciding(&our_whole, &their_whole)?;
        let is_single = |dates: &[When]| dates.iter().all(|date| date.year() == dates[0].year());
        let has_month = |dates: &[When]| dates.iter().any(|date| date.has_month());
        let may_be_slip = accord == Accord::Near
            && ours.year().zip(theirs.year()).is_some_and(|(one, other)| one != other)
            && is_single(&our_whole)
            && is_single(&their_whole)
            && !(has_month(&our_whole) && has_month(&their_whole));
        Some(Self {
            ours,
            theirs,
            accord,
            in_private,
            is_another_day: one.is_another_day(other),
            may_be_slip,
        })
    }

    fn agrees(self) -> bool {
        self.in_private <= Accord::SameYear
    }
}

impl Lifetimes {
    pub fn of(ours: &Portrait, theirs: &Portrait, is_personal: bool) -> Self {
        let impossible = |born: &Portrait, died: &Portrait| {
            born.life[0].iter().any(|start| {
                died.life[1].iter().any(|end| {
                    start.earliest > end.latest
                        || (is_personal && end.earliest - start.latest > LONGEST_LIFE)
                })
            })
        };
        Self {
            events: [0, 1].map(|end| Event::of(ours, theirs, end)),
            is_personal,
            is_impossible: impossible(ours, theirs) || impossible(theirs, ours),
        }
    }

    pub fn agree_at_both_ends(&self) -> bool {
        self.events.iter().all(|event| event.is_some_and(Event::agrees))
    }

    /// `allows_slip` says whether the names are such that one year may be a little off.
    pub fn weigh(&self, found: &mut Comparison, allows_slip: bool) {
        let names = if self.is_personal { ["birth", "death"] } else { ["start", "end"] };
        let events =
            || self.events.iter().zip(names).filter_map(|(event, name)| Some(((*event)?, name)));
        let any_agrees = events().any(|(event, _)| event.agrees());
        for (event, name) in events() {
            let Event { ours, theirs, accord, in_private, .. } = event;
            // A withheld day decides, but leaves no trace in the score or the evidence of an accept.
            let shown = if in_private.is_conflict() { in_private } else { accord };
            found.points += match shown {
                Accord::SameDay => 18.0,
                Accord::SameYear => 15.0,
                Accord::Possible => 2.0,
                Accord::Near => -3.0,
                Accord::Far => -20.0,
            };
            found.agreeing_dates +=
                u8::from(event.agrees()) + u8::from(in_private == Accord::SameDay);
            match shown {
                Accord::SameDay => found.support.push(format!("same {name} date {ours}")),
                Accord::SameYear => {
                    found.support.push(format!("same {name} year {}", ours.earliest))
                }
                Accord::Possible => {}
                _ if !accord.is_conflict() => {
                    found.conflicts.push(format!("a withheld {name} date conflicts"))
                }
                _ if allows_slip && any_agrees && event.may_be_slip => {
                    found.needs_rare_name = true;
                    found.support.push(format!("{name} years a slip apart ({ours}, {theirs})"));
                }
                _ => found.conflicts.push(format!("{name} dates conflict ({ours}, {theirs})")),
            }
            if shown.is_conflict() && !any_agrees {
                let is_hopeless = event.is_another_day || ours.gap(theirs) > WORST_MISTAKE;
                found.lower_prospect(if is_hopeless { Prospect::Hopeless } else { Prospect::Slim });
            }
        }
        let coincide =
            |event: &Option<Event>| event.is_some_and(|it| it.ours.has_year_of(it.theirs));
        if found.agreeing_dates == 0 && self.events.iter().all(coincide) && !found.has_conflict() {
            (found.agreeing_dates, found.needs_rare_name) = (1, true);
            found.points += 11.0;
            found.support.push(format!("same doubtful years of {} and {}", names[0], names[1]));
        }
        if self.is_impossible {
            found.points -= 10.0;
            found.conflicts.push("the dates cannot be those of one life".into());
            found.lower_prospect(Prospect::Hopeless);
        }
    }
}
