//! What is known of one sheet while it is being read.

use std::ops::Range;

use kurbo::{Point, Rect};

use crate::readers::callout::{self, Callout, Context, Expected, LengthUnit, Shape};
use crate::readers::recognise::Traced;
use crate::readers::recognise::attach::{Contact, Host, Hosts, Indication};
use crate::readers::recognise::ink::{Axes, Linework, Pointers};
use crate::readers::recognise::mark::{Mark, MarkLabel, Sense};
use crate::readers::recognise::text::{Phrase, SheetPhrases, UNKNOWN};
use crate::readers::scene::Scene;

pub(super) struct Survey<'a> {
    pub(super) scene: &'a Scene,
    pub(super) linework: &'a Linework,
    pub(super) phrases: &'a SheetPhrases,
    pub(super) pointers: &'a Pointers<'a>,
    pub(super) unit: LengthUnit,
    pub(super) marks: Vec<Mark>,
    /// The box of each stack of frames, and where its leaders end.
    pub(super) frames: Vec<(Axes, Rect, Vec<Contact>)>,
    /// The tips of the arrows that belong to a text.
    pub(super) explained_tips: Vec<Point>,
    is_claimed: Vec<bool>,
    hosts: Vec<Host>,
    /// The marks that lie on a surface, and how they show which.
    guests: Vec<(Range<usize>, Indication)>,
}

impl<'a> Survey<'a> {
    pub(super) fn new(sheet: &'a Traced, pointers: &'a Pointers, unit: LengthUnit) -> Self {
        Self {
            scene: sheet.scene,
            linework: &sheet.linework,
            phrases: &sheet.phrases,
            pointers,
            unit,
            marks: Vec::new(),
            frames: Vec::new(),
            explained_tips: Vec::new(),
            is_claimed: vec![false; sheet.phrases.len()],
            hosts: Vec::new(),
            guests: Vec::new(),
        }
    }

    pub(super) fn claim(&mut self, phrase: usize) {
        self.is_claimed[phrase] = true;
    }

    pub(super) fn is_claimed(&self, phrase: usize) -> bool {
        self.is_claimed[phrase]
    }

    pub(super) fn unclaimed(&self) -> Vec<(usize, &'a Phrase)> {
        let all = self.phrases.iter().enumerate();
        all.filter(|(at, _)| !self.is_claimed(*at)).collect()
    }

    pub(super) fn context(&self, expected: Expected) -> Context {
        Context {
            unit: self.unit,
            expected,
        }
    }

    pub(super) fn add(&mut self, label: &MarkLabel, sense: Sense) {
        self.marks.push(Mark {
            label: label.clone(),
            sense,
            surface: None,
        });
    }

    pub(super) fn warn(
        &mut self,
        label: &MarkLabel,
        message: impl Into<String>,
        help: &'static str,
    ) {
        let message = message.into();
        self.add(label, Sense::Warning { message, help });
    }

    /// The callouts in a text. If it cannot be read, it is listed as unread.
    pub(super) fn parse(&mut self, label: &MarkLabel, context: &Context) -> Vec<Callout> {
        let reason = match callout::parse(&label.text, context) {
            _ if label.text.contains(UNKNOWN) => "one of its symbols cannot be made out".into(),
            Ok(callouts) => return callouts,
            Err(unreadable) => unreadable.reason,
        };
        self.add(label, Sense::Unread(reason));
        Vec::new()
    }

    /// Lets marks be tied to the size that the marks from `first` on begin with.
    pub(super) fn host(&mut self, first: usize, mut host: Host) {
        let size = |mark: &Mark| match &mark.sense {
            Sense::Callout(Callout::Size(size)) | Sense::Override(Callout::Size(size), _) => {
                Some(size.clone())
            }
            _ => None,
        };
        let mut own = self.marks[first..]
            .iter_mut()
            .filter(|it| !matches!(it.sense, Sense::Warning { .. }));
        let Some(mark) = own.next() else { return };
        match size(mark) {
            Some(size) if matches!(size.shape, Shape::Linear | Shape::Diameter | Shape::Square) => {
                host.is_diameter = size.shape == Shape::Diameter;
                mark.surface = Some(self.hosts.len());
                // The other part of a fit such as `H7/g6` shares the surface.
                let mate = own.next().filter(|it| size_is_like(it, size.nominal));
                if let Some(mate) = mate {
                    mate.surface = Some(self.hosts.len());
                }
            }
            // No mark is tied to a thread or an unread size, but nor is it to another in its place.
            None => host.is_diameter = true,
            Some(_) => return,
        }
        if !host.is_diameter && host.ends.len() < 2 {
            host.ends.clear();
        }
        self.hosts.push(host);
    }

    /// Has the marks from `first` on tied to the surface that they indicate.
    pub(super) fn guest(&mut self, first: usize, indication: Indication) {
        self.explained_tips
            .extend(indication.leaders.iter().map(|it| it.point));
        self.guests.push((first..self.marks.len(), indication));
    }

    pub(super) fn finish(mut self) -> Vec<Mark> {
        let has_arrows = self.hosts.iter().any(|host| !host.ends.is_empty());
        if has_arrows || !self.guests.is_empty() {
            self.add(&MarkLabel::default(), Sense::Drafting);
        }
        let hosts = Hosts::new(&self.hosts, self.linework);
        for (marks, indication) in self.guests {
            let surface = hosts.find(&indication);
            for mark in &mut self.marks[marks] {
                mark.surface = surface;
            }
        }
        self.marks
    }
}

fn size_is_like(mark: &Mark, nominal: f64) -> bool {
    match &mark.sense {
        Sense::Callout(Callout::Size(size)) | Sense::Override(Callout::Size(size), _) => {
            size.class.is_some() && size.nominal == nominal
        }
        _ => false,
    }
}

impl MarkLabel {
    pub(super) fn of(phrase: &Phrase) -> Self {
        Self::saying(&phrase.text, phrase)
    }

    pub(super) fn saying(text: &str, phrase: &Phrase) -> Self {
        Self {
            text: text.into(),
            provenance: phrase.provenance(),
            at: Some(phrase.centre()),
            bounds: Some(phrase.on_sheet()),
        }
    }
}
