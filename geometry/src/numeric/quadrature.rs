//! Adaptive quadrature by Patterson's nested rules of 3, 7 and 15 points.
//!
//! Each rule reuses the points of the one before, and the difference of two is the error estimate.
//! That is the error of the coarser rule, so on a smooth integrand the result is far better.

use nalgebra::SVector;

/// The positive nodes, in the order in which the rules take them up.
const NODES: [f64; 7] = [
    0.774_596_669_241_483_4,
    0.434_243_749_346_802_56,
    0.960_491_268_708_020_3,
    0.223_386_686_428_966_9,
    0.621_102_946_737_226_4,
    0.888_459_232_872_257,
    0.993_831_963_212_755,
];

/// The weight of the centre, then of each pair of nodes.
const WEIGHTS_3: [f64; 2] = [8.0 / 9.0, 5.0 / 9.0];
const WEIGHTS_7: [f64; 4] = [
    0.450_916_538_658_474_14,
    0.268_488_089_868_333_45,
    0.401_397_414_775_962_2,
    0.104_656_226_026_467_26,
];
const WEIGHTS_15: [f64; 8] = [
    0.225_510_499_798_206_7,
    0.134_415_255_243_784_23,
    0.200_628_529_376_989_03,
    0.051_603_282_997_079_74,
    0.219_156_858_401_587_5,
    0.171_511_909_136_391_4,
    0.092_927_195_315_124_54,
    0.017_001_719_629_940_26,
];

/// When to stop refining.
#[derive(Clone, Copy)]
pub(crate) struct Goal {
    /// An error that is small enough, as a part of the largest component.
    pub(crate) relative: f64,
    /// An error that is small enough in any case.
    pub(crate) absolute: f64,
    /// How often an interval may be halved. What error is then left is reported.
    pub(crate) splits: u32,
}

/// The integral of each component, and the error estimate of the worst.
pub(crate) fn integrate<const N: usize>(
    integrand: &mut impl FnMut(f64) -> SVector<f64, N>,
    from: f64,
    to: f64,
    mut goal: Goal,
) -> (SVector<f64, N>, f64) {
    refine(integrand, from, to, &mut goal)
}

fn refine<const N: usize>(
    integrand: &mut impl FnMut(f64) -> SVector<f64, N>,
    from: f64,
    to: f64,
    goal: &mut Goal,
) -> (SVector<f64, N>, f64) {
    let (centre, half) = (from.midpoint(to), 0.5 * (to - from));
    let at_centre = integrand(centre);
    let mut pair = |node: f64| integrand(centre - half * node) + integrand(centre + half * node);
    let first = [at_centre, pair(NODES[0]), pair(NODES[1]), pair(NODES[2])];
    let medium = weigh(&first, &WEIGHTS_7) * half;
    let (change, size) = (
        largest(&(medium - weigh(&first, &WEIGHTS_3) * half)),
        largest(&medium),
    );
    // The degree doubles, so on a smooth integrand the relative error is squared. Half of that
    // gain is trusted.
    let error = change * (10.0 * (change / size).sqrt()).min(1.0);
    let enough = goal.absolute.max(goal.relative * size);
    if error <= enough {
        return (medium, error);
    }
    let rest = [
        pair(NODES[3]),
        pair(NODES[4]),
        pair(NODES[5]),
        pair(NODES[6]),
    ];
    let fine = (weigh(&first, &WEIGHTS_15) + weigh(&rest, &WEIGHTS_15[4..])) * half;
    let error = largest(&(fine - medium));
    if error <= enough || goal.splits == 0 || !error.is_finite() {
        return (fine, error);
    }
    goal.splits -= 1;
    goal.absolute = goal.absolute.max(0.25 * enough);
    let (left, left_error) = refine(integrand, from, centre, goal);
    let (right, right_error) = refine(integrand, centre, to, goal);
    (left + right, left_error + right_error)
}

#[inline]
fn weigh<const N: usize>(values: &[SVector<f64, N>], weights: &[f64]) -> SVector<f64, N> {
    let terms = values.iter().zip(weights);
    terms.fold(SVector::zeros(), |sum, (value, weight)| {
        sum + value * *weight
    })
}

#[inline]
fn largest<const N: usize>(vector: &SVector<f64, N>) -> f64 {
    let components = vector.as_slice().iter();
    components.fold(0.0, |most, value| {
        if value.abs() > most {
            value.abs()
        } else {
            most
        }
    })
}

#[cfg(test)]
mod tests {
    use nalgebra::Vector1;

    use super::*;

    const UNSPLIT: Goal = Goal {
        relative: 0.0,
        absolute: 0.0,
        splits: 0,
    };

    #[test]
    fn the_finest_rule_is_exact_to_degree_23() {
        for degree in 0..=23 {
            let (sum, _) = integrate(&mut |x| Vector1::new(x.powi(degree)), 0.0, 1.0, UNSPLIT);
            assert!((sum.x - 1.0 / f64::from(degree + 1)).abs() < 1e-15);
        }
    }

    #[test]
    fn the_estimate_covers_a_singular_integrand() {
        for splits in [0, 3, 40] {
            let goal = Goal {
                relative: 1e-10,
                splits,
                ..UNSPLIT
            };
            let (sum, error) = integrate(&mut |x| Vector1::new(x.sqrt()), 0.0, 1.0, goal);
            assert!((sum.x - 2.0 / 3.0).abs() <= error);
            assert_eq!(error < 1e-9, splits == 40);
        }
    }
}
