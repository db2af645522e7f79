//! SQR, EXP, LOG, SIN, COS and ATN, step for step in the machine's own arithmetic.

use super::{BIAS, EXPONENT_MAX, FRACTION_BITS, HexFloat, NumberError, Outcome};

const UNITY: HexFloat = HexFloat(0x4110_0000_0000);
const HALF: HexFloat = HexFloat(0x4080_0000_0000);

const ROOT_SLOPE: HexFloat = HexFloat(0x40E4_F92A_F9A8);
const ROOT_INTERCEPT: HexFloat = HexFloat(0x4039_3E4E_F028);
const NEWTON_STEPS: usize = 4;

const LOG2_E: HexFloat = HexFloat(0x4117_1547_652C);
const ROOT_TWO: HexFloat = HexFloat(0x4116_A09E_667F);
const EXP_DOUBLINGS_MAX: u32 = 125;
const EXP_ABOVE: [u64; 3] = [0x423C_9D67_06A2, 0x4476_4EF8_C12A, 0x461F_BE80_58C1];
const EXP_BELOW: [u64; 4] = [
    UNITY.0,
    0x436D_549A_5FE1,
    0x4550_02D2_6DCF,
    0x465B_9820_5C39,
];

const ROOT_HALF: HexFloat = HexFloat(0x40B5_04F3_33FA);
const LN_TWO: HexFloat = HexFloat(0x40B1_7217_F7D2);
const LOG_ABOVE: [u64; 3] = [0xC212_53EF_500E, 0x425D_76C2_314A, 0xC25A_2CB8_97BF];
const LOG_BELOW: [u64; 4] = [
    UNITY.0,
    0xC214_BBC5_DCDB,
    0x423D_C2D5_31F0,
    0xC22D_165C_4BE0,
];

const TWO_OVER_PI: HexFloat = HexFloat(0x40A2_F983_6E4E);
const SINE_ABOVE: [u64; 6] = [
    0xBE95_3606_2DEE,
    0x4041_E3F5_31B8,
    0xC1C6_5036_51D0,
    0x4311_B7C5_5A8F,
    0xC3A9_3BA0_C828,
    0x441B_70D4_8BB5,
];
const SINE_BELOW: [u64; 3] = [UNITY.0, 0x4273_4DCA_815D, 0x4411_7825_55B4];

const ROOT_THREE: HexFloat = HexFloat(0x411B_B67A_E858);
const TAN_15_DEGREES: HexFloat = HexFloat(0x4044_9851_7A7B);
const SIXTH_PI: HexFloat = HexFloat(0x4086_0A91_C16C);
const MINUS_HALF_PI: HexFloat = HexFloat(0xC119_21FB_5444);
const ATN_ABOVE: [u64; 4] = [
    0x41C9_8867_F42A,
    0x427D_9444_406E,
    0x4312_AED9_3E72,
    0x42C5_33FE_142D,
];
const ATN_BELOW: [u64; 5] = [
    UNITY.0,
    0x4225_10EB_4200,
    0x42CF_B153_9710,
    0x4316_CA99_3433,
    0x42C5_33FE_142D,
];

/// Argument reduction refuses a whole part from here on.
const WHOLE_PART_LIMIT: u64 = 33024;

/// Horner's rule, highest coefficient first.
fn polynomial(t: HexFloat, coefficients: &[u64]) -> Outcome {
    let (&first, rest) = coefficients.split_first().unwrap_or((&0, &[]));
    rest.iter().try_fold(HexFloat(first), |sum, &next| {
        sum.mul(t)?.add(HexFloat(next))
    })
}

fn rational(t: HexFloat, above: &[u64], below: &[u64]) -> Outcome {
    polynomial(t, above)?.div(polynomial(t, below)?)
}

impl HexFloat {
    /// The whole and fractional parts of a float that is not negative.
    fn split(self) -> Result<(u32, Self), NumberError> {
        if self.exponent() > BIAS + 4 || self.whole_part() >= WHOLE_PART_LIMIT {
            return Err(NumberError::Range);
        }
        Ok((self.whole_part() as u32, self.fraction()))
    }

    fn with_exponent(self, exponent: i32) -> Self {
        Self::pack(self.sign_bit(), exponent & EXPONENT_MAX, self.mantissa())
    }

    pub(crate) fn sqr(self) -> Outcome {
        let x = self.checked()?.to_float();
        if x.is_zero() {
            return Ok(x);
        }
        if x.sign_bit() {
            return Err(NumberError::NegativeRoot);
        }
        let power = x.exponent() - BIAS;
        let mut guess = x.with_exponent(BIAS).mul(ROOT_SLOPE)?.add(ROOT_INTERCEPT)?;
        if power & 1 == 1 {
            guess = guess.mul(Self::from_int(4))?;
        }
        guess = guess.with_exponent(guess.exponent() + power.div_euclid(2));
        (0..NEWTON_STEPS).try_fold(guess, |guess, _| x.div(guess)?.add(guess)?.mul(HALF))
    }

    /// SQR as on the TM990, where a negative exponent carries into the sign of the first guess.
    pub(crate) fn sqr_with_sign_fault(self) -> Outcome {
        let root = self.sqr()?;
        Ok(if self.has_faulty_root() {
            root.negate()
        } else {
            root
        })
    }

    /// Whether the TM990's SQR gives this number a negative root.
    pub(crate) fn has_faulty_root(self) -> bool {
        self.as_int().is_none() && !self.sign_bit() && self.exponent() < BIAS
    }

    pub(crate) fn exp(self) -> Outcome {
        if self.checked()?.is_zero() {
            return Ok(UNITY);
        }
        let (doublings, rest) = self.abs().mul(LOG2_E)?.split()?;
        if doublings > EXP_DOUBLINGS_MAX {
            return Err(NumberError::ExpArgument);
        }
        let u = rest.sub(HALF)?;
        let t = u.mul(u)?;
        let (p, q) = (
            polynomial(t, &EXP_ABOVE)?.mul(u)?,
            polynomial(t, &EXP_BELOW)?,
        );
        let result = q.add(p)?.div(q.sub(p)?)?.mul(ROOT_TWO)?;
        let result = result.with_exponent(result.exponent() + (doublings / 4) as i32);
        let result = result.mul(Self::from_int(1 << (doublings % 4)))?;
        if self.is_negative() {
            UNITY.div(result)
        } else {
            Ok(result)
        }
    }

    pub(crate) fn log(self) -> Outcome {
        let x = self.checked()?.to_float();
        if x.is_zero() || x.sign_bit() {
            return Err(NumberError::NonPositiveLog);
        }
        let blank_bits = x.mantissa().leading_zeros() - (u64::BITS - FRACTION_BITS);
        let m = Self::pack(false, BIAS, x.mantissa() << blank_bits);
        let low = m.compare(ROOT_HALF).is_lt();
        let centre = if low { HALF } else { UNITY };
        let doublings = 4 * (x.exponent() - BIAS) - blank_bits as i32 - i32::from(low);
        let u = m.sub(centre)?.div(m.add(centre)?)?;
        let rest = rational(u.mul(u)?, &LOG_ABOVE, &LOG_BELOW)?.mul(u)?;
        Self::from_i64(doublings.into()).mul(LN_TWO)?.add(rest)
    }

    pub(crate) fn sin(self) -> Outcome {
        self.sine_from_quadrant(if self.is_negative() { 2 } else { 0 })
    }

    pub(crate) fn cos(self) -> Outcome {
        if self.is_zero() {
            Ok(UNITY)
        } else {
            self.sine_from_quadrant(1)
        }
    }

    fn sine_from_quadrant(self, start: u32) -> Outcome {
        let (turned, mut f) = self.checked()?.abs().mul(TWO_OVER_PI)?.split()?;
        let quadrant = start + turned;
        if quadrant & 1 != 0 {
            f = UNITY.sub(f)?;
        }
        if quadrant & 2 != 0 {
            f = f.negate();
        }
        rational(f.mul(f)?, &SINE_ABOVE, &SINE_BELOW)?.mul(f)
    }

    pub(crate) fn atn(self) -> Outcome {
        let mut a = self.checked()?.abs().to_float();
        let inverted = a.exponent() > BIAS;
        if inverted {
            a = UNITY.div(a)?;
        }
        let shifted = a.compare(TAN_15_DEGREES).is_ge();
        if shifted {
            a = a.mul(ROOT_THREE)?.sub(UNITY)?.div(a.add(ROOT_THREE)?)?;
        }
        let mut angle = rational(a.mul(a)?, &ATN_ABOVE, &ATN_BELOW)?.mul(a)?;
        if shifted {
            angle = angle.add(SIXTH_PI)?;
        }
        if inverted {
            angle = angle.add(MINUS_HALF_PI)?;
        }
        Ok(if self.is_negative() {
            angle.abs().negate()
        } else {
            angle.abs()
        })
    }
}
