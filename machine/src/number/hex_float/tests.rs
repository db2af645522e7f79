//! Tests of the six-byte number.

use proptest::prelude::*;

use super::*;

fn read(text: &str, digits: Digits) -> HexFloat {
    HexFloat::read(text.as_bytes(), digits)
        .unwrap()
        .unwrap()
        .value
}

fn number(text: &str) -> HexFloat {
    read(text, Digits::Eleven)
}

fn shown(outcome: Outcome) -> String {
    outcome.unwrap().to_text(Digits::Eleven)
}

#[test]
fn literals_have_the_documented_bytes() {
    for (text, bits) in [
        ("1.5", 0x4118_0000_0000),
        (".1", 0x4019_9999_999A),
        ("-2.0", 0xC120_0000_0000),
        ("32767", 0x7FFF_0000),
        ("32768", 0x4480_0000_0000),
        ("-32768", 0x8000_0000),
        ("1E2", 0x4264_0000_0000),
        ("4 0 0", 0x0190_0000),
        ("1FFFEH", 0xFFFE_0000),
        ("0.0", 0),
    ] {
        assert_eq!(number(text).bits(), bits, "{text}");
    }
}

#[test]
fn a_literal_ends_where_its_characters_do() {
    let length = |text: &str| {
        HexFloat::read(text.as_bytes(), Digits::Nine)
            .map(|found| found.map(|literal| literal.length))
    };
    assert_eq!(length("12 TO"), Ok(Some(2)));
    assert_eq!(length("7ELSE"), Ok(Some(1)));
    assert_eq!(length("0AH+1"), Ok(Some(3)));
    assert_eq!(length("-."), Ok(None));
    assert_eq!(length("1E99999999999"), Err(NumberError::Overflow));
}

#[test]
fn integers_stay_integers_while_exact_and_in_range() {
    let (six, four, big) = (number("6"), number("4"), number("30000"));
    assert_eq!(six.mul(four).unwrap().as_int(), Some(24));
    assert_eq!(big.div(six).unwrap().as_int(), Some(5000));
    assert_eq!(six.div(four), Ok(number("1.5")));
    assert_eq!(big.add(big), Ok(number("60000")));
    assert_eq!(number(".5").add(number(".5")).unwrap().as_int(), None);
}

#[test]
fn each_interpreter_prints_its_own_digits() {
    let two_thirds = number("2").div(number("3")).unwrap();
    assert_eq!(two_thirds.to_text(Digits::Eleven), "0.66666666666");
    assert_eq!(two_thirds.to_text(Digits::Nine), "0.666666667");
    assert_eq!(
        two_thirds.narrow().unwrap().to_text(Digits::Seven),
        "0.6666667"
    );
    assert_eq!(shown(number("1").sub(number(".9"))), "0.099999999991");
    for (text, right, faulty) in [
        ("987654302", "987654302", "987654300"),
        ("8.7654321", "8.7654321", "8.76543210"),
        ("99999999999", "1E11", "1E11"),
        ("-.00000025", "-2.5E-07", "-2.5E-07"),
        (".000025", "0.000025", "0.000025"),
        ("0", "0", "0"),
    ] {
        let value = read(text, Digits::Nine);
        assert_eq!(value.to_text(Digits::Nine), right);
        assert_eq!(value.to_text(Digits::NineWithFault), faulty);
    }
}

#[test]
fn functions_give_the_originals_last_digits() {
    assert_eq!(shown(number("2").sqr()), "1.4142135623");
    assert_eq!(shown(number("1.25").cos()), "0.31532236237");
    assert_eq!(shown(number("35").exp()), "1.5860134525E15");
    assert_eq!(shown(number("3").power_by_log(number("3"))), "26.999999999");
    assert_eq!(
        number(".0025")
            .sqr_with_sign_fault()
            .unwrap()
            .to_text(Digits::Nine),
        "-0.05"
    );
    assert_eq!(
        HexFloat::random(&mut 0).to_text(Digits::Eleven),
        "0.21132496511"
    );
}

#[test]
fn whole_powers_are_exact() {
    for (base, exponent, result) in [
        ("3", "3", "27"),
        ("-2", "5", "-32"),
        ("-2.0", "4.0", "16"),
        ("2", "-3", "0.125"),
        ("7", "12", "13841287201"),
        ("0", "3", "0"),
        ("0", "0", "1"),
        ("-1", "1E30", "1"),
    ] {
        assert_eq!(
            shown(number(base).power(number(exponent))),
            result,
            "{base}^{exponent}"
        );
    }
    assert_eq!(
        number("-8").power(number(".5")),
        Err(NumberError::NonPositiveLog)
    );
    assert_eq!(
        number("0").power(number("-1")),
        Err(NumberError::DivisionByZero)
    );
    assert_eq!(
        number("2").power(number("1E30")),
        Err(NumberError::Overflow)
    );
}

#[test]
fn errors_have_the_originals_numbers() {
    let code = |outcome: Outcome| outcome.unwrap_err().code();
    assert_eq!(code(number("-1").sqr()), 25);
    assert_eq!(code(number("0").log()), 26);
    assert_eq!(code(number("1").div(HexFloat::ZERO)), 28);
    assert_eq!(code(number("1E-50").mul(number("1E-50"))), 29);
    assert_eq!(code(number("52000").sin()), 30);
    assert_eq!(code(number("-88").exp()), 33);
    assert_eq!(code(HexFloat::from_bytes(*b"A\0\0\0\0\0").checked()), 34);
}

#[test]
fn conversions_cut_towards_zero() {
    assert_eq!(number("-2.75").trunc(), number("-2.0"));
    assert_eq!(number("-2.75").fraction(), number("-.75"));
    assert_eq!(number("-32767.9").to_int(), Ok(-32767));
    assert_eq!(number("32768").to_int(), Err(NumberError::Range));
    assert_eq!(number("-65537").to_address(), 1);
}

#[test]
fn near_equality_has_three_tolerances() {
    let near = |text, tolerance| HexFloat::ONE.nearly_equals(number(text), tolerance);
    assert!(near("1.00000005", Tolerance::Rom) && !near("1.00000007", Tolerance::Rom));
    assert!(
        near("1.00000009", Tolerance::TenMillionth) && !near("1.00000011", Tolerance::TenMillionth)
    );
    assert!(near("1.0000009", Tolerance::Manual) && !near("1.000001", Tolerance::Manual));
}

fn moderate() -> impl Strategy<Value = HexFloat> {
    (any::<bool>(), 0x38..0x48, FRACTION_MIN..=FRACTION_MASK)
        .prop_map(|(negative, exponent, fraction)| HexFloat::pack(negative, exponent, fraction))
}

proptest! {
    #[test]
    fn results_are_close_to_the_hosts(a in moderate(), b in moderate()) {
        let (x, y) = (a.to_f64(), b.to_f64());
        let close = |got: Outcome, want: f64, size: f64| (got.unwrap().to_f64() - want).abs() <= size.abs() * 1E-9;
        prop_assert!(close(a.add(b), x + y, x.abs() + y.abs()));
        prop_assert!(close(a.mul(b), x * y, x * y));
        prop_assert!(close(a.div(b), x / y, x / y));
        prop_assert!(close(a.atn(), x.atan(), x.atan()));
        prop_assert!(close(a.abs().log(), x.abs().ln(), 10.0));
        prop_assert!(close(a.power(HexFloat::from_int(-5)), x.powi(-5), x.powi(-5)));
    }

    #[test]
    fn any_six_bytes_print_and_compute(a: [u8; 6], b: [u8; 6]) {
        let (a, b) = (HexFloat::from_bytes(a), HexFloat::from_bytes(b));
        let results = [a.add(b), a.sub(b), a.mul(b), a.div(b), a.power(b), a.sqr(), a.exp(), a.log(), a.sin(), a.atn(), a.narrow()];
        for result in results.into_iter().flatten().chain([a, a.trunc(), a.fraction()]) {
            prop_assert!(result.bits() >> 48 == 0 && result.to_text(Digits::Eleven).len() <= 20);
        }
    }
}
