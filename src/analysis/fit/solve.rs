//! Linear least squares by the normal equations.

pub struct LeastSquares {
    /// The lower triangle of AᵀA, row by row.
    matrix: Vec<Vec<f64>>,
    right: Vec<f64>,
}

impl LeastSquares {
    pub fn new(unknowns: usize) -> Self {
        Self {
            matrix: (1..=unknowns).map(|row| vec![0.0; row]).collect(),
            right: vec![0.0; unknowns],
        }
    }

    /// Asks that the sum of `terms`, each an unknown and its factor, be `value`.
    pub fn add(&mut self, terms: &[(usize, f32)], value: f32, weight: f32) {
        for &(row, factor) in terms {
            let weighted = f64::from(weight * factor);
            self.right[row] += weighted * f64::from(value);
            for &(column, other) in terms.iter().filter(|(column, _)| *column <= row) {
                self.matrix[row][column] += weighted * f64::from(other);
            }
        }
    }

    /// Solves by Cholesky's method. Every unknown must appear alone in some request.
    pub fn solve(self) -> Vec<f32> {
        let Self { matrix: mut factor, right: mut values } = self;
        let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
        for row in 0..values.len() {
            for column in 0..=row {
                let rest = factor[row][column] - dot(&factor[row][..column], &factor[column]);
                factor[row][column] = if column == row {
                    rest.max(1e-18).sqrt()
                } else {
                    rest / factor[column][column]
                };
            }
            values[row] = (values[row] - dot(&factor[row][..row], &values)) / factor[row][row];
        }
        for row in (0..values.len()).rev() {
            values[row] /= factor[row][row];
            (0..row).for_each(|above| values[above] -= factor[row][above] * values[row]);
        }
        values.into_iter().map(|value| value as f32).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_finds_the_line_through_points() {
        let mut problem = LeastSquares::new(2);
        for (x, y) in [(0.0, 1.5), (1.0, 2.5), (2.0, 4.5), (3.0, 7.5)] {
            problem.add(&[(0, 1.0), (1, x)], y, 1.0);
        }
        let line = problem.solve();
        assert!((line[0] - 1.0).abs() < 1e-6 && (line[1] - 2.0).abs() < 1e-6);
    }
}
