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
fn every_error_is_explained() {
    for mut console in super::consoles() {
        console.run("10 RETURN\n");
        assert_eq!(console.wait(), Stop::WantsKey(Prompt::Command));
        let Some(crate::Ending::Failed { explanation, .. }) = console.ending else {
            panic!("a RETURN with no GOSUB did not fail");
        };
        assert!(explanation.contains("GOSUB"), "{explanation}");
    }
}
