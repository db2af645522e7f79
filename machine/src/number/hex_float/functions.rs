//! SQR, EXP, LOG, SIN, COS and ATN, step for step in the machine's own arithmetic.

use super::unpacked::{Float, Worked};
use super::{BIAS, EXPONENT_MAX, FRACTION_BITS, HexFloat, NumberError, Outcome, WHOLE_EXPONENT};

const UNITY: Float = Float::from_bits(0x4110_0000_0000);
const HALF: Float = Float::from_bits(0x4080_0000_0000);

const ROOT_SLOPE: Float = Float::from_bits(0x40E4_F92A_F9A8);
const ROOT_INTERCEPT: Float = Float::from_bits(0x4039_3E4E_F028);
const NEWTON_STEPS: usize = 4;

const LOG2_E: Float = Float::from_bits(0x4117_1547_652C);
const ROOT_TWO: Float = Float::from_bits(0x4116_A09E_667F);
const EXP_DOUBLINGS_MAX: u32 = 125;
const EXP_ABOVE: [Float; 3] = floats([0x423C_9D67_06A2, 0x4476_4EF8_C12A, 0x461F_BE80_58C1]);
const EXP_BELOW: [Float; 4] = floats([
    UNITY.pack().0,
    0x436D_549A_5FE1,
    0x4550_02D2_6DCF,
    0x465B_9820_5C39,
]);

const ROOT_HALF: Float = Float::from_bits(0x40B5_04F3_33FA);
const LN_TWO: Float = Float::from_bits(0x40B1_7217_F7D2);
const LOG_ABOVE: [Float; 3] = floats([0xC212_53EF_500E, 0x425D_76C2_314A, 0xC25A_2CB8_97BF]);
const LOG_BELOW: [Float; 4] = floats([
    UNITY.pack().0,
    0xC214_BBC5_DCDB,
    0x423D_C2D5_31F0,
    0xC22D_165C_4BE0,
]);

const TWO_OVER_PI: Float = Float::from_bits(0x40A2_F983_6E4E);
const SINE_ABOVE: [Float; 6] = floats([
    0xBE95_3606_2DEE,
    0x4041_E3F5_31B8,
    0xC1C6_5036_51D0,
    0x4311_B7C5_5A8F,
    0xC3A9_3BA0_C828,
    0x441B_70D4_8BB5,
]);
const SINE_BELOW: [Float; 3] = floats([UNITY.pack().0, 0x4273_4DCA_815D, 0x4411_7825_55B4]);

const ROOT_THREE: Float = Float::from_bits(0x411B_B67A_E858);
const TAN_15_DEGREES: Float = Float::from_bits(0x4044_9851_7A7B);
const SIXTH_PI: Float = Float::from_bits(0x4086_0A91_C16C);
const MINUS_HALF_PI: Float = Float::from_bits(0xC119_21FB_5444);
const ATN_ABOVE: [Float; 4] = floats([
    0x41C9_8867_F42A,
    0x427D_9444_406E,
    0x4312_AED9_3E72,
    0x42C5_33FE_142D,
]);
const ATN_BELOW: [Float; 5] = floats([
    UNITY.pack().0,
    0x4225_10EB_4200,
    0x42CF_B153_9710,
    0x4316_CA99_3433,
    0x42C5_33FE_142D,
]);

/// Argument reduction refuses a whole part from here on.
const WHOLE_PART_LIMIT: u64 = 33024;

const fn floats<const N: usize>(bits: [u64; N]) -> [Float; N] {
    let mut floats = [UNITY; N];
    let mut index = 0;
    while index < N {
        floats[index] = Float::from_bits(bits[index]);
        index += 1;
    }
    floats
}

/// Horner's rule, highest coefficient first.
#[inline(always)]
fn polynomial<const N: usize>(t: Float, coefficients: [Float; N]) -> Worked {
    let mut sum = coefficients[0];
    for &next in &coefficients[1..] {
        sum = sum.mul(t)?.add(next)?;
    }
    Ok(sum)
}

#[inline(always)]
fn rational<const A: usize, const B: usize>(
    t: Float,
    above: [Float; A],
    below: [Float; B],
) -> Worked {
    polynomial(t, above)?.div(polynomial(t, below)?)
}

impl Float {
    /// The whole and fractional parts of a float that is not negative.
    #[inline(always)]
    fn split(self) -> Result<(u32, Self), NumberError> {
        if self.exponent <= BIAS {
            return Ok((0, self));
        }
        let whole = self.pack().whole_part();
        if self.exponent > BIAS + 4 || whole >= WHOLE_PART_LIMIT {
            return Err(NumberError::Range);
        }
        let fraction = self.fraction - (whole << (4 * (WHOLE_EXPONENT - self.exponent)));
        Ok((whole as u32, Self { fraction, ..self }.shifted_up()))
    }

    fn with_exponent(self, exponent: i32) -> Self {
        Self {
            exponent: exponent & EXPONENT_MAX,
            ..self
        }
    }
}

impl HexFloat {
    #[inline(always)]
    fn magnitude(self) -> Worked {
        Ok(Float {
            negative: false,
            ..Float::of(self.checked()?)
        })
    }

    pub(crate) fn sqr(self) -> Outcome {
        let x = self.magnitude()?;
        if self.is_zero() {
            return Ok(Self::ZERO);
        }
        if self.is_negative() {
            return Err(NumberError::NegativeRoot);
        }
        let power = x.exponent - BIAS;
        let mut guess = x.with_exponent(BIAS).mul(ROOT_SLOPE)?.add(ROOT_INTERCEPT)?;
        if power & 1 == 1 {
            guess = guess.mul(Float::from_int(4))?;
        }
        guess = guess.with_exponent(guess.exponent + power.div_euclid(2));
        for _ in 0..NEWTON_STEPS {
            guess = x.div(guess)?.add(guess)?.mul(HALF)?;
        }
        Ok(guess.pack())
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
            return Ok(UNITY.pack());
        }
        let (doublings, rest) = self.magnitude()?.mul(LOG2_E)?.split()?;
        if doublings > EXP_DOUBLINGS_MAX {
            return Err(NumberError::ExpArgument);
        }
        let u = rest.sub(HALF)?;
        let t = u.mul(u)?;
        let (p, q) = (polynomial(t, EXP_ABOVE)?.mul(u)?, polynomial(t, EXP_BELOW)?);
        let result = q.add(p)?.div(q.sub(p)?)?.mul(ROOT_TWO)?;
        let result = result.with_exponent(result.exponent + (doublings / 4) as i32);
        let result = result.mul(Float::from_int(1 << (doublings % 4)))?;
        if self.is_negative() {
            UNITY.div(result).map(Float::pack)
        } else {
            Ok(result.pack())
        }
    }

    pub(crate) fn log(self) -> Outcome {
        let x = self.magnitude()?;
        if self.is_zero() || self.is_negative() {
            return Err(NumberError::NonPositiveLog);
        }
        let blank_bits = x.fraction.leading_zeros() - (u64::BITS - FRACTION_BITS);
        let m = Float {
            fraction: x.fraction << blank_bits,
            ..HALF
        };
        let low = m.compare(ROOT_HALF).is_lt();
        let centre = if low { HALF } else { UNITY };
        let doublings = 4 * (x.exponent - BIAS) - blank_bits as i32 - i32::from(low);
        let u = m.sub(centre)?.div(m.add(centre)?)?;
        let rest = rational(u.mul(u)?, LOG_ABOVE, LOG_BELOW)?.mul(u)?;
        Ok(Float::from_int(doublings as i16)
            .mul(LN_TWO)?
            .add(rest)?
            .pack())
    }

    pub(crate) fn sin(self) -> Outcome {
        self.sine_from_quadrant(if self.is_negative() { 2 } else { 0 })
    }

    pub(crate) fn cos(self) -> Outcome {
        if self.is_zero() {
            Ok(UNITY.pack())
        } else {
            self.sine_from_quadrant(1)
        }
    }

    fn sine_from_quadrant(self, start: u32) -> Outcome {
        let (turned, mut f) = self.magnitude()?.mul(TWO_OVER_PI)?.split()?;
        let quadrant = start + turned;
        if quadrant & 1 != 0 {
            f = UNITY.sub(f)?;
        }
        f.negative = quadrant & 2 != 0 && f.fraction != 0;
        Ok(rational(f.mul(f)?, SINE_ABOVE, SINE_BELOW)?.mul(f)?.pack())
    }

    pub(crate) fn atn(self) -> Outcome {
        let mut a = self.magnitude()?;
        let inverted = a.exponent > BIAS;
        if inverted {
            a = UNITY.div(a)?;
        }
        let shifted = a.compare(TAN_15_DEGREES).is_ge();
        if shifted {
            a = a.mul(ROOT_THREE)?.sub(UNITY)?.div(a.add(ROOT_THREE)?)?;
        }
        let mut angle = rational(a.mul(a)?, ATN_ABOVE, ATN_BELOW)?.mul(a)?;
        if shifted {
            angle = angle.add(SIXTH_PI)?;
        }
        if inverted {
            angle = angle.add(MINUS_HALF_PI)?;
        }
        angle.negative = self.is_negative() && angle.fraction != 0;
        Ok(angle.pack())
    }
}
