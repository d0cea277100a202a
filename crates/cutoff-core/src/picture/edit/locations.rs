//! Adds, places and deletes a location, and makes it the start.

use rustc_hash::FxHashSet;

use super::draft::{Draft, Subject};
use super::survey::{Role, Use};
use super::{Obstacle, Outcome, refuse};
use crate::picture::layout::{DrawOptions, draw};
use crate::text::language::problem::quote;
use crate::text::language::source_map::Span;
use crate::text::language::syntax::StatementKind;

impl<'d> Draft<'d> {
    /// Gives the name as it is written.
    pub fn add_location(&mut self, name: &str, (x, y): (i32, i32)) -> Outcome<String> {
        let name = self.typed_word(name);
        self.check_new_name(&name)?;
        self.append(format!("place {name} at {x}, {y}"));
        Ok(name)
    }

    pub fn move_location(&mut self, name: &str, (x, y): (i32, i32)) -> Outcome {
        let (survey, subject) = (self.survey, self.subject(name)?);
        let place = self.map.places[subject.location.index()].map(|place| place.site.statement);
        let own =
            survey.uses.iter().find(|used| Some(used.statement()) == place && used.is_plain());
        if let Some(StatementKind::Place { point, .. }) = own.map(|own| &own.leaf.statement.kind)
            && point.iter().all(|coordinate| survey.tree.literal(coordinate).is_some())
        {
            self.replace(point[0].span(), x.to_string());
            self.replace(point[1].span(), y.to_string());
            return Ok(());
        }
        // At another value of the parameters there may be no such location.
        let if_present = if survey.tree.parameters.is_empty() { "" } else { " if present" };
        self.append(format!("place {} at {x}, {y}{if_present}", subject.name));
        Ok(())
    }

    pub fn delete_location(&mut self, name: &str) -> Outcome {
        let (survey, subject) = (self.survey, self.subject(name)?);
        if self.is_start(&subject) {
            return refuse("the start cannot be deleted: make another location the start first");
        }
        for role in [Role::Target, Role::Leader, Role::Watch] {
            self.unlist(&subject, role)?;
        }
        for used in survey.uses.iter().filter(|used| used.may_name(&subject.word)) {
            match used.role {
                Role::Target | Role::Leader | Role::Watch => {}
                // The ends of an arrow come before its guard.
                Role::Guard if self.deleted.contains(&used.statement()) => {}
                Role::Guard => {
                    used.plain()?;
                    let name = quote(subject.name);
                    return refuse(format!("a guard counts {name}: change that guard first"));
                }
                _ => _ = self.deleted.insert(used.plain()?.statement()),
            }
        }
        self.keep_ends(Some(&subject))
    }

    pub fn set_start(&mut self, name: &str) -> Outcome {
        if self.is_start(&self.subject(name)?) {
            return Ok(());
        }
        let (survey, subject) = (self.survey, self.plain_subject(name)?);
        for start in survey.uses.iter().filter(|used| used.role == Role::Start) {
            self.replace(start.plain()?.name.span, subject.name);
        }
        if !self.protocol.has_crowd {
            let line = format!("start {}", subject.name);
            self.add_line(line, |kind| matches!(kind, StatementKind::Leader(_)));
        }
        self.keep(|used| used.role == Role::Start, None);
        Ok(())
    }

    fn is_start(&self, subject: &Subject) -> bool {
        self.protocol.has_crowd && subject.location == self.protocol.start
    }

    pub fn clear_places(&mut self) -> Outcome {
        let is_place = |used: &Use| matches!(used.role, Role::Place | Role::Hint);
        let is_cleared = |used: &Use| is_place(used) && !used.leaf.is_in_block;
        let makers = self.makers().filter(|used| !is_cleared(used));
        let makers: FxHashSet<Span> = makers.map(|used| used.name.span).collect();
        let mentions = self.map.mentions.iter();
        let lone = mentions.filter(|all| !all.iter().any(|one| makers.contains(&one.span)));
        let needed: FxHashSet<Span> = lone.flatten().map(|mention| mention.span).collect();

        let places = self.survey.uses.iter().filter(|used| is_cleared(used));
        let spare =
            places.filter(|used| used.role == Role::Hint || !needed.contains(&used.name.span));
        self.deleted.extend(spare.map(Use::statement));
        let mut counting = self.map.places.iter().flatten().map(|place| place.site.statement);
        let in_blocks = self.survey.uses.iter().filter(|used| is_place(used) && !is_cleared(used));
        let in_blocks: FxHashSet<Span> = in_blocks.map(Use::statement).collect();
        match counting.find(|place| in_blocks.contains(place)) {
            Some(place) if self.deleted.is_empty() => Err(Obstacle::Generated(place)),
            _ => Ok(()),
        }
    }

    /// A location that a plain name makes, and that is so there at every value of the parameters.
    pub fn plain_subject(&self, name: &str) -> Outcome<Subject<'d>> {
        let subject = self.subject(name)?;
        let mut generated = None;
        for maker in self.makers().filter(|used| used.may_name(&subject.word)) {
            if maker.is_plain() {
                return Ok(subject);
            }
            let mentions = &self.map.mentions[subject.location.index()];
            if generated.is_none() && mentions.iter().any(|one| one.span == maker.name.span) {
                generated = Some(maker.leaf.generated());
            }
        }
        generated.map_or(Ok(subject), Err)
    }

    /// The names that make a location, as against those that only refer to one.
    fn makers(&self) -> impl Iterator<Item = &'d Use<'d>> + use<'d> {
        // An arrow that reads no value makes no rule, and no location.
        let origins = self.map.rules.iter().flatten();
        let origins = origins.map(|&origin| &self.map.origins[origin as usize]);
        let arrows: FxHashSet<Span> = origins.map(|origin| origin.site.statement).collect();
        self.survey.uses.iter().filter(move |used| match used.role {
            Role::Start | Role::Leader | Role::Place => true,
            Role::From | Role::To => arrows.contains(&used.statement()),
            _ => false,
        })
    }

    /// Keeps the ends of the deleted arrows, but for one that is `gone` too.
    pub fn keep_ends(&mut self, gone: Option<&Subject>) -> Outcome {
        let deleted = self.deleted.clone();
        for ends in self.survey.arrows().filter(|ends| deleted.contains(&ends[0].statement())) {
            ends.iter().try_for_each(|end| end.plain().map(drop))?;
        }
        self.keep(|used| deleted.contains(&used.statement()), gone);
        Ok(())
    }

    /// Places each location where it is drawn, if all plain names that make it are `dropped`.
    pub fn keep(&mut self, is_dropped: impl Fn(&Use) -> bool, gone: Option<&Subject>) {
        let (dropped, staying): (Vec<_>, Vec<_>) =
            self.makers().filter(|used| used.is_plain()).partition(|used| is_dropped(used));
        let [dropped, staying] = [dropped, staying].map(|uses| {
            uses.into_iter().filter_map(|used| used.constant.as_deref()).collect::<FxHashSet<_>>()
        });
        let is_lost = |subject: &Subject| {
            let is_gone = gone.is_some_and(|gone| gone.location == subject.location);
            !is_gone && dropped.contains(&*subject.word) && !staying.contains(&*subject.word)
        };
        let lost: Vec<Subject> = self.subjects().filter(is_lost).collect();
        if lost.is_empty() {
            return;
        }
        let drawn = draw(self.protocol, &DrawOptions::default()).locations;
        for Subject { location, name, .. } in lost {
            let centre = drawn[location.index()].centre;
            self.append(format!("place {name} at {}, {}", centre.x as i32, centre.y as i32));
        }
    }
}
