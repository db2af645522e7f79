//! What recorders, rooms and stereo leads do to a signal, and what is heard all the same.

use std::f64::consts::{PI, TAU};
use std::ops::ControlFlow;

use fastrand::Rng;
use ferric_tapes::{Channel, Condition, Guess, PolyMode, Record, Signal, Survey};

use crate::audio::{Audio, RATE, Wear, gaussian, open, random_bytes, wav};
use crate::samples;

/// A first-order low-pass filter.
fn low_pass(samples: &[f64], hz: f64) -> Vec<f64> {
    let k = (PI * hz / RATE).tan();
    let step = |state: &mut f64, &sample: &f64| {
        let change = (sample - *state) * k / (1.0 + k);
        *state += 2.0 * change;
        Some(*state - change)
    };
    samples.iter().scan(0.0, step).collect()
}

fn mix(a: &[f64], gain_a: f64, b: &[f64], gain_b: f64) -> Vec<f64> {
    let pairs = a.iter().zip(b);
    pairs.map(|(a, b)| a * gain_a + b * gain_b).collect()
}

fn high_pass(samples: &[f64], hz: f64) -> Vec<f64> {
    mix(samples, 1.0, &low_pass(samples, hz), -1.0)
}

fn echo(samples: &[f64], seconds: f64, gain: f64) -> Vec<f64> {
    let late = [&vec![0.0; (seconds * RATE) as usize], samples].concat();
    mix(samples, 1.0, &late, gain)
}

fn tone(hz: f64, length: usize) -> Vec<f64> {
    let sample = |at| (TAU * hz * at as f64 / RATE).sin();
    (0..length).map(sample).collect()
}

fn clicked(samples: &[f64]) -> Vec<f64> {
    let mut samples: Vec<f64> = samples.iter().map(|sample| sample / 8.0).collect();
    for (count, stretch) in samples.chunks_exact_mut(4001).enumerate() {
        for (sample, click) in stretch.iter_mut().zip([0.2, 0.6, 0.8, 0.6, 0.2]) {
            *sample += if count % 2 == 0 { click } else { -click };
        }
    }
    samples
}

fn sound_records(file: Vec<u8>) -> Vec<Option<Record>> {
    let found = open(file).records().unwrap().into_iter();
    found
        .map(|f| f.condition.is_loadable().then_some(f.record))
        .collect()
}

fn survey(audio: &Audio) -> Survey {
    let survey = open(audio.wav()).survey(|_| ControlFlow::Continue(()));
    survey.unwrap()
}

#[test]
fn self_clocking_signals_are_equalised() {
    type Fault = fn(&[f64]) -> Vec<f64>;
    let faults: [(&str, Fault); 8] = [
        ("phase", |x| mix(&low_pass(x, 1500.0), 2.0, x, -1.0)),
        ("bass cut", |x| high_pass(&high_pass(x, 600.0), 600.0)),
        ("differentiated", |x| high_pass(x, 6000.0)),
        ("treble loss", |x| low_pass(&low_pass(x, 900.0), 900.0)),
        ("short echo", |x| echo(x, 0.0004, 0.6)),
        ("long echo", |x| echo(x, 0.004, 0.4)),
        ("whistle", |x| mix(x, 1.0, &tone(1000.0, x.len()), 0.2)),
        ("clicks", clicked),
    ];
    let polyphase = samples::poly(PolyMode::Polyphase, 600, 1);
    for record in [polyphase, samples::ti(256, 2), samples::tm990(64, 3)] {
        let clean = Audio::of_record(&record);
        for (name, fault) in faults {
            let audio = Audio(fault(&clean.0)).worn(Wear::new(30.0, -3.0, 0.5), 1);
            let format = record.format();
            let is_read = sound_records(audio.wav()) == [Some(record.clone())];
            assert!(is_read, "{format:?} with {name}");
        }
    }
}

#[test]
fn an_echo_does_not_reframe_a_row_of_equal_bytes() {
    let record = samples::poly(PolyMode::Byte, 40, 1);
    let clean = Audio::of_record(&record);
    for seconds in [0.0101, 0.02, 0.0203] {
        let audio = Audio(echo(&clean.0, seconds, 0.32)).worn(Wear::new(30.0, 0.0, 0.3), 1);
        let read = sound_records(audio.wav());
        assert_eq!(read, [Some(record.clone())], "{seconds}");
    }
}

#[test]
fn a_whistle_before_a_tm990_leader_is_no_lost_line() {
    let record = samples::tm990(64, 3);
    let clean = Audio::of_record(&record).0;
    let clean = [vec![0.0; RATE as usize], clean].concat();
    let clean = Audio(clean).worn(Wear::new(35.0, 0.0, 0.3), 1).0;
    for hz in [1900.0, 1950.0, 2000.0, 2050.0, 2100.0] {
        let audio = Audio(mix(&clean, 1.0, &tone(hz, clean.len()), 0.15));
        assert_eq!(sound_records(audio.wav()), [Some(record.clone())], "{hz}");
    }
}

fn stereo(left: &[f64], right: &[f64]) -> Vec<u8> {
    let frames = left.iter().zip(right);
    let samples = frames.flat_map(|(left, right)| [left, right]);
    wav(2, samples.map(|sample| (sample * 8000.0) as i16).collect())
}

#[test]
fn a_channel_is_read_whatever_is_on_the_other() {
    let mut rng = Rng::with_seed(1);
    for record in [samples::cortex("A", 40, 1), samples::ti(256, 2)] {
        let signal = Audio::of_record(&record).0;
        let hiss: Vec<f64> = signal.iter().map(|_| gaussian(&mut rng)).collect();
        let file = stereo(&hiss, &signal);
        assert_eq!(sound_records(file.clone()), [Some(record.clone())]);
        assert_eq!(
            open(file).with_channel(Channel::Left).records().unwrap(),
            []
        );
        let file = stereo(&signal, &tone(1800.0, signal.len()));
        assert_eq!(sound_records(file), [Some(record)]);
    }
}

#[test]
fn two_channels_mend_each_other_and_give_one_record() {
    let record = samples::cortex("A", 100, 1);
    let audio = Audio::of_record(&record);
    let [left, right] = [5.0..5.2, 6.5..6.7].map(|hole| audio.clone().with_dropout(hole).0);
    let found = open(stereo(&left, &right)).records().unwrap();
    let found: Vec<_> = found.into_iter().map(|f| (f.record, f.condition)).collect();
    assert_eq!(found, [(record, Condition::Repaired)]);
}

#[test]
fn two_tracks_may_hold_two_programs() {
    let records = [samples::cortex("A", 40, 1), samples::cortex("B", 40, 2)];
    let [left, right] = [0, 1].map(|at| Audio::of_records(&records[at..=at]).0);
    assert_eq!(sound_records(stereo(&left, &right)), records.map(Some));
}

/// A square wave of half cycles at these frequencies.
fn swings(pitches: impl Iterator<Item = f64>) -> Audio {
    let (mut samples, mut end) = (Vec::new(), 0.0);
    for (hz, level) in pitches.zip([0.5, -0.5].into_iter().cycle()) {
        end += RATE / hz / 2.0;
        samples.resize(end as usize, level);
    }
    Audio(low_pass(&samples, 6000.0))
}

/// Start-stop bytes after a leader, given the half cycles of a 0 and of a 1.
fn framed(bytes: &[u8], bits: [&[f64]; 2], leader: usize) -> Audio {
    let frame = |&byte: &u8| (0..11).map(move |at| (u16::from(byte) << 1 | 0xFE00) >> at & 1);
    let idle = || std::iter::repeat_n(1, leader);
    let all = idle().chain(bytes.iter().flat_map(frame)).chain(idle());
    swings(all.flat_map(|bit| bits[usize::from(bit)].iter().copied()))
}

#[test]
fn a_cortex_record_is_read_with_its_tones_exchanged() {
    let record = samples::cortex("SWAPPED", 60, 1);
    let image = ferric_tapes::export(std::slice::from_ref(&record)).unwrap();
    let bytes = [&[0x16; 55][..], &[0x02], &image].concat();
    let audio = framed(&bytes, [&[2400.0; 16], &[1200.0; 8]], 300);
    assert_eq!(sound_records(audio.wav()), [Some(record)]);
}

#[test]
fn another_computers_tape_is_described_and_holds_no_record() {
    let text = b"10 REM ************************\r20 PRINT \"HELLO\"\r".repeat(4);
    let bytes = [&random_bytes(300, 1), &text[..], &[0; 150], &[b' '; 150]].concat();
    let (short, medium) = (2700.0, 1900.0);
    let commodore: [&[f64]; 2] = [
        &[short, short, medium, medium],
        &[medium, medium, short, short],
    ];
    let tapes: [(_, [&[f64]; 2], _); 4] = [
        (Guess::Cuts, [&[600.0], &[1200.0; 2]], 1200.0),
        (Guess::FastKansasCity, [&[1200.0; 2], &[2400.0; 4]], 1200.0),
        (Guess::Spectrum, [&[2047.0; 2], &[1023.0; 2]], 1365.0),
        (Guess::Commodore, commodore, 1115.0),
    ];
    for (guess, bits, baud) in tapes {
        let survey = survey(&framed(&bytes, bits, 2000).worn(Wear::new(30.0, 0.0, 0.2), 1));
        assert_eq!(survey.records, [], "{guess}");
        let heard = survey.unread.iter().find(|unread| unread.guess == guess);
        let heard = heard.unwrap_or_else(|| panic!("{guess}: {:?}", survey.unread));
        assert!((heard.baud.unwrap() / baud - 1.0).abs() < 0.06, "{heard}");
        assert!((-10.0..-5.0).contains(&heard.level), "{heard}");
    }
}

#[test]
fn raw_bytes_in_another_signal_are_named() {
    for signal in [Signal::Ti, Signal::Polyphase, Signal::Tm990] {
        let audio = Audio::of_bytes(signal, &random_bytes(700, 1));
        let decoded = open(audio.wav()).decode(Signal::KansasCity).unwrap();
        let guesses: Vec<_> = decoded.unread.iter().map(|unread| unread.guess).collect();
        assert_eq!(guesses, [Guess::Bytes(signal)]);
        assert_eq!(open(audio.wav()).decode(signal).unwrap().unread, []);
    }
}

#[test]
fn a_row_of_asterisks_on_a_ti_tape_is_no_text_and_leaves_nothing_unread() {
    let record = Record::Ti([b'*'; 256].into());
    let survey = survey(&Audio::of_record(&record));
    let records: Vec<_> = survey.records.into_iter().map(|f| f.record).collect();
    assert_eq!((records, survey.unread), (vec![record], vec![]));
}
