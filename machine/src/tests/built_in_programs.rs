//! The examples of the keyword reference, and the demos.

use std::time::Duration;

use crate::testing::Console;
use crate::{Model, Prompt, Stop};

#[test]
fn every_example_of_the_reference_runs() {
    let mut failures = Vec::new();
    for model in Model::all() {
        let entries = model.0.reference.trim().split("\n\n").count();
        assert_eq!(
            model.keywords().count(),
            entries,
            "{model}: an entry is cut"
        );
        for keyword in model.keywords() {
            let mut console = Console::new(model.name());
            console.patience = Duration::from_secs(30);
            for line in keyword.example.lines() {
                console.enter(line);
                if let Some(error) = console.error() {
                    failures.push(format!("{model} {}: {line}: {error}", keyword.name));
                    break;
                }
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn every_demo_runs() {
    for model in Model::all() {
        assert!(!model.demos().is_empty(), "{model} has no demo");
        for demo in model.demos() {
            println!("{model} {}", demo.name);
            let mut console = Console::new(model.name());
            console.start(demo.listing);
            assert_eq!(console.machine.syntax_faults(), []);
            let before = (console.machine.display(), console.machine.ports());
            let end = console.machine.elapsed() + Duration::from_secs(20);
            while console.machine.elapsed() < end {
                console.patience = Duration::from_secs(1);
                if matches!(console.wait(), Stop::WantsKey(_)) {
                    break;
                }
            }
            assert_eq!(console.error(), None);
            assert!((console.machine.display(), console.machine.ports()) != before);
        }
    }
}

#[test]
fn the_errors_that_every_basic_has_are_each_explained_by_their_cause() {
    let cases = [
        ("10 RETURN\n", "GOSUB"),
        ("10 I=1\n20 NEXT I\n", "NEXT"),
        ("10 GOTO 99\n", "line"),
        ("10 DIM A(3)\n20 A(9)=1\n", "DIM"),
        ("10 DATA 1\n20 READ A,B\n", "DATA"),
        ("10 GOSUB 10\n", "GOSUB"),
    ];
    for model in Model::all() {
        let mut explanations = Vec::new();
        for (listing, cause) in cases {
            let mut console = Console::new(model.name());
            console.run(listing);
            assert_eq!(console.wait(), Stop::WantsKey(Prompt::Command));
            let Some(crate::Ending::Failed { explanation, .. }) = console.ending else {
                panic!("{model}: this did not fail:\n{listing}");
            };
            assert!(explanation.contains(cause), "{model}: {explanation}");
            assert!(
                !explanations.contains(&explanation),
                "{model}: {explanation}"
            );
            explanations.push(explanation);
        }
    }
}
