//! The expression compiler: precedence climbing over a dialect's tokens.

/// Bounds the compiler's own recursion, whatever the dialect's limit.
const MAX_NESTING: u16 = 200;

/// A dialect's operators and operands. Higher precedence binds tighter; the lowest is 1.
/// Operators of equal precedence go left to right.
pub(crate) trait Grammar: Sized {
    type Operator: Copy;
    /// What is known of a compiled value: at least whether it is a number or text.
    type Value;
    type Error;

    /// Consumes a prefix operator. Its operand takes in operators above the precedence returned.
    fn take_prefix(&mut self) -> Option<(Self::Operator, u8)>;
    /// Consumes an infix operator if its precedence is above `floor`.
    fn take_infix(&mut self, floor: u8) -> Option<(Self::Operator, u8)>;
    /// Compiles a literal, variable, call or bracket, by way of [`expression`] for inner parts.
    fn operand(&mut self) -> Result<Self::Value, Self::Error>;
    fn apply_prefix(
        &mut self,
        operator: Self::Operator,
        operand: Self::Value,
    ) -> Result<Self::Value, Self::Error>;
    fn apply_infix(
        &mut self,
        operator: Self::Operator,
        left: Self::Value,
        right: Self::Value,
    ) -> Result<Self::Value, Self::Error>;

    /// A counter, starting at 0, that the compiler keeps its depth in.
    fn nesting(&mut self) -> &mut u16;
    fn too_complex(&mut self) -> Self::Error;
}

pub(crate) fn expression<G: Grammar>(grammar: &mut G) -> Result<G::Value, G::Error> {
    expression_above(grammar, 0)
}

/// Compiles an expression, stopping at the first operator of precedence `floor` or lower.
pub(crate) fn expression_above<G: Grammar>(
    grammar: &mut G,
    floor: u8,
) -> Result<G::Value, G::Error> {
    if *grammar.nesting() >= MAX_NESTING {
        return Err(grammar.too_complex());
    }
    *grammar.nesting() += 1;
    let value = climb(grammar, floor);
    *grammar.nesting() -= 1;
    value
}

fn climb<G: Grammar>(grammar: &mut G, floor: u8) -> Result<G::Value, G::Error> {
    let mut left = match grammar.take_prefix() {
        Some((operator, precedence)) => {
            let operand = expression_above(grammar, precedence)?;
            grammar.apply_prefix(operator, operand)?
        }
        None => grammar.operand()?,
    };
    while let Some((operator, precedence)) = grammar.take_infix(floor) {
        let right = expression_above(grammar, precedence)?;
        left = grammar.apply_infix(operator, left, right)?;
    }
    Ok(left)
}
