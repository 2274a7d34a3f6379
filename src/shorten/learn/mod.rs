//! Learning pattern rules from what the passes do.
//!
//! Each round starts from the best terms that the rules so far make of the inputs. It cuts small
//! [`window`]s out of them, in which some part comes twice and the rest is holes, and has the passes
//! shorten each with its heavy holes made heavy ([`lesson`]). An improvement is an identity in the
//! holes, and so a rule. Whether a rule is worth having depends on whether its result suits the next
//! match, so each is written in several [`grouping`]s, and each of those is put to a [`trial`] by
//! saturation. The best joins the set. In the end, rules that later ones have made idle are dropped.

mod general;
mod grouping;
mod lesson;
mod trial;
mod window;

use std::cmp::Reverse;

use num_bigint::BigUint;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use self::lesson::Teacher;
use self::trial::{Outcome, Trial};
use super::{Cost, Effort, Rule, Rules, ShortenError, Shortener};
use crate::expr::Program;
use crate::work::{Deadline, on_threads};

/// The result of [`Shortener::learn`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Learned {
    /// The rules, each proved, by falling gain.
    pub rules: Vec<LearnedRule>,
    /// The terms of all the inputs together.
    pub before: BigUint,
    /// Their terms after saturation with these rules alone.
    pub after: BigUint,
    /// Whether the learning ended of itself, and not by the time limit or the interrupt flag.
    pub is_complete: bool,
}

/// A rule with what it is worth.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LearnedRule {
    /// The rule, named `learned-1` and so on by its rank.
    pub rule: Rule,
    /// How many more terms the inputs keep without it. A rule that gains none shortens only forms that
    /// the others write on the way, which larger inputs may need.
    pub gain: BigUint,
}

impl Learned {
    /// The rules, ready to run.
    pub fn to_rules(&self) -> Rules {
        Rules::none().with_patterns(self.rules.iter().map(|learned| &learned.rule))
    }
}

/// New windows that the passes are shown in a round.
const LESSONS_IN_A_ROUND: usize = 24;
/// Rules that are tried in a round.
const TRIALS_IN_A_ROUND: usize = 96;
/// Learning ends after this many rounds in a row that find nothing.
const MOST_IDLE_ROUNDS: usize = 3;

impl Shortener {
    /// Finds at most `most_rules` pattern rules that do by themselves what this shortener does to
    /// parts of the inputs. They aim at the fewest terms, whatever the [`cost`](Self::cost). With
    /// [`keep_order`](Self::keep_order), they hold where products do not commute.
    ///
    /// ```
    /// use pathsum::shorten::Shortener;
    ///
    /// let learned = Shortener::new().keep_order(true).learn(&["x*y + x*z".parse()?], 10)?;
    /// assert_eq!(learned.rules[0].rule.to_string(), "?a*?b + ?a*?c => ?a*(?b + ?c)");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn learn(&self, inputs: &[Program], most_rules: usize) -> Result<Learned, ShortenError> {
        let mut keeps_order = false;
        for input in inputs {
            let setting = self.setting(input.body(), None)?;
            keeps_order = setting.keeps_order;
            // An input that divides by zero is refused as it is everywhere.
            self.checker(&setting).check(input, input)?;
        }
        let deadline = self.deadline();
        let shortener = self.clone().cost(Cost::Terms).effort(Effort::Quick).explain(false);
        let mut learner = Learner {
            teacher: Teacher::new(shortener, keeps_order, deadline.clone()),
            blank: Trial::new(inputs, self.node_limit, self.iter_limit, deadline.clone()),
            deadline,
            lessons: FxHashMap::default(),
            work_left: match self.effort {
                Effort::Quick => 15_000_000,
                Effort::Normal => 150_000_000,
                Effort::Thorough => 1_000_000_000,
            },
        };
        Ok(on_threads(self.threads, || {
            let rules = learner.gather(most_rules);
            learner.ranked(rules)
        }))
    }
}

/// The rules that came of one window.
struct Lesson {
    rules: Vec<Rule>,
    /// The rounds in which they were tried and none was of use.
    failures: i32,
}

struct Learner {
    teacher: Teacher,
    /// The inputs, with no rules.
    blank: Trial,
    deadline: Deadline,
    /// By the shape of the window.
    lessons: FxHashMap<String, Lesson>,
    /// A unit is one rule looking at one node.
    work_left: u64,
}

impl Learner {
    fn gather(&mut self, most_rules: usize) -> Vec<Rule> {
        let (mut trial, mut rules, mut idle_rounds) = (self.blank.clone(), Vec::new(), 0);
        while rules.len() < most_rules
            && idle_rounds < MOST_IDLE_ROUNDS
            && self.work_left > 0
            && !self.deadline.has_passed()
        {
            let shapes = self.shapes_to_try(&trial);
            match self.best_rule(&trial, &shapes) {
                Some(rule) => {
                    trial = trial.with(&[&rule]);
                    rules.push(rule);
                    idle_rounds = 0;
                }
                None => idle_rounds += 1,
            }
        }
        rules
    }

    /// The most promising windows that have rules. The passes are shown those that are new.
    fn shapes_to_try(&mut self, trial: &Trial) -> Vec<String> {
        let mut windows = window::all(&trial.best_terms());
        for window in &mut windows {
            let failures = self.lessons.get(&window.shape).map_or(0, |lesson| lesson.failures);
            window.promise /= 8f64.powi(failures);
        }
        windows.sort_by(|one, other| other.promise.total_cmp(&one.promise));
        let new = windows.iter().filter(|window| !self.lessons.contains_key(&window.shape));
        let new: Vec<_> = new.take(LESSONS_IN_A_ROUND).collect();
        let taught: Vec<_> = new.par_iter().map(|window| self.teacher.rules_for(window)).collect();
        for (window, mut rules) in new.into_iter().zip(taught) {
            // Several windows may come to the same rule, and the first keeps it.
            let known = || self.lessons.values().flat_map(|lesson| &lesson.rules);
            rules.retain(|rule| !known().any(|known| known.is_same_as(rule)));
            self.lessons.insert(window.shape.clone(), Lesson { rules, failures: 0 });
        }
        let mut count = 0;
        let has_room = |shape: &String| {
            let rules = self.lessons.get(shape).map_or(0, |lesson| lesson.rules.len());
            let is_taken = rules > 0 && count < TRIALS_IN_A_ROUND;
            count += rules;
            is_taken
        };
        windows.into_iter().map(|window| window.shape).filter(has_room).collect()
    }

    fn best_rule(&mut self, trial: &Trial, shapes: &[String]) -> Option<Rule> {
        let mut best: Option<(f64, Rule)> = None;
        // The work is counted between batches, so that threads change nothing.
        for batch in shapes.chunks(4) {
            if self.work_left == 0 {
                break;
            }
            let rules = batch.iter().flat_map(|shape| &self.lessons[shape].rules);
            let outcomes: Vec<Outcome> = Vec::from_iter(rules)
                .into_par_iter()
                .map(|rule| trial.outcome_with(rule))
                .collect();
            let mut outcomes = outcomes.into_iter();
            for shape in batch {
                let Some(lesson) = self.lessons.get_mut(shape) else { continue };
                let mut is_of_use = false;
                for (rule, Outcome { merit, work }) in lesson.rules.iter().zip(&mut outcomes) {
                    self.work_left = self.work_left.saturating_sub(work);
                    is_of_use |= merit > 0.0;
                    if merit > best.as_ref().map_or(0.0, |(most, _)| *most) {
                        best = Some((merit, rule.clone()));
                    }
                }
                lesson.failures += i32::from(!is_of_use);
            }
        }
        best.map(|(_, rule)| rule)
    }

    fn without(&self, rules: &[Rule], left_out: usize) -> Trial {
        let others = rules.iter().enumerate().filter(|&(index, _)| index != left_out);
        self.blank.with(&others.map(|(_, rule)| rule).collect::<Vec<_>>())
    }

    fn ranked(mut self, mut rules: Vec<Rule>) -> Learned {
        let is_complete = !self.deadline.has_passed();
        // The figures must be true, however late it is.
        self.blank.deadline = Deadline::default();
        for index in (0..rules.len()).rev().filter(|_| is_complete) {
            let others = self.without(&rules, index);
            let all = self.without(&rules, usize::MAX);
            if others.terms() <= all.terms() && others.outcome_with(&rules[index]).merit <= 0.0 {
                rules.remove(index);
            }
        }
        let after = self.without(&rules, usize::MAX).terms();
        let gain = |index| self.without(&rules, index).terms().max(after.clone()) - &after;
        let gains: Vec<BigUint> = (0..rules.len()).into_par_iter().map(gain).collect();
        let mut ranked: Vec<_> = gains.into_iter().zip(rules).collect();
        ranked.sort_by_key(|(gain, _)| Reverse(gain.clone()));
        let named = |((gain, rule), rank): ((_, Rule), usize)| LearnedRule {
            rule: rule.renamed(format!("learned-{rank}")),
            gain,
        };
        let rules = ranked.into_iter().zip(1..).map(named).collect();
        Learned { rules, before: self.blank.terms(), after, is_complete }
    }
}
