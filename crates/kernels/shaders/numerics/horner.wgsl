// Polynomials and their derivatives, by Horner's rule. Twin of crates/core/src/physics/numerics/horner.rs.

// A polynomial's place in COEFFICIENTS, where its terms run from the highest powers down.
struct Polynomial {
    start: i32,
    rows: i32,
    columns: i32,
}

// One of its terms, or an entry of a table that is kept in the same way.
fn term_at(polynomial: Polynomial, index: i32) -> real {
    return COEFFICIENTS[polynomial.start + index];
}

// The value of a polynomial with one row.
fn horner(x: real, series: Polynomial) -> real {
    var sum = COEFFICIENTS[series.start];
    for (var n = 1; n < series.columns; n++) {
        sum = fma(sum, x, COEFFICIENTS[series.start + n]);
    }
    return sum;
}

fn cubic(x: real, c0: real, c1: real, c2: real, c3: real) -> real {
    return c0 + x * (c1 + x * (c2 + x * c3));
}

// A polynomial's value and partial derivatives at one point. The compiler drops those that are not used.
struct Jet {
    value: real,
    x: real,
    y: real,
    xx: real,
    xy: real,
    yy: real,
}

// One step of Horner's rule on the value, the slope and half the curvature.
fn then(sum: vec3<real>, x: real, coefficient: real) -> vec3<real> {
    return fma(sum, vec3(x), vec3(coefficient, sum.xy));
}

// One row of a polynomial, at the centred variable y.
fn row_of(polynomial: Polynomial, m: i32, y: real) -> vec3<real> {
    let start = polynomial.start + m * polynomial.columns;
    var sum = vec3(fma(COEFFICIENTS[start], y, COEFFICIENTS[start + 1]), COEFFICIENTS[start], ZERO);
    for (var n = 2; n < polynomial.columns; n++) {
        sum = then(sum, y, COEFFICIENTS[start + n]);
    }
    return sum;
}

// The value, the slope and half the curvature of a polynomial with one row.
fn horner_with_derivatives(x: real, polynomial: Polynomial) -> vec3<real> {
    return row_of(polynomial, 0, x);
}

// Adds up to six rows from `first` on. A compiler does not unroll a long loop, and then copies all of COEFFICIENTS to
// scratch memory for each cell. `xx` and `yy` are halved.
fn with_rows(start: Jet, polynomial: Polynomial, first: i32, x: real, y: real) -> Jet {
    var sums = start;
    for (var m = first; m < clamp(polynomial.rows, first, first + 6); m++) {
        let row = row_of(polynomial, m, y);
        let sum = then(vec3(sums.value, sums.x, sums.xx), x, row.x);
        sums = Jet(sum.x, sum.y, fma(sums.y, x, row.y), sum.z, fma(sums.xy, x, sums.y), fma(sums.yy, x, row.z));
    }
    return sums;
}

// The value and the derivatives of a polynomial with up to 25 rows.
fn uncentred_jet(polynomial: Polynomial, x: real, y: real) -> Jet {
    let highest = row_of(polynomial, 0, y);
    var sums = Jet(highest.x, ZERO, highest.y, ZERO, ZERO, highest.z);
    sums = with_rows(sums, polynomial, 1, x, y);
    sums = with_rows(sums, polynomial, 7, x, y);
    sums = with_rows(sums, polynomial, 13, x, y);
    sums = with_rows(sums, polynomial, 19, x, y);
    return Jet(sums.value, sums.x, sums.y, 2.0 * sums.xx, sums.xy, 2.0 * sums.yy);
}

// The same for a fit, whose terms are those of powers of x − ½ and y − ½.
fn jet(polynomial: Polynomial, x: real, y: real) -> Jet {
    return uncentred_jet(polynomial, x - 0.5, y - 0.5);
}

// The value alone, where an error of `allowed_error` does no harm. The C++ header then takes f32 for most terms on a card.
fn value_within(polynomial: Polynomial, x: real, y: real, allowed_error: real) -> real {
    return jet(polynomial, x, y).value;
}

// The polynomial ALONG_X at one y: its coefficients in x, from the highest power down.
var<private> along_x: array<real, ALONG_X.rows>;

fn set_along_x(y: real) {
    for (var m = 0; m < ALONG_X.rows; m++) {
        along_x[m] = row_of(ALONG_X, m, y - 0.5).x;
    }
}

// The value, the slope and half the curvature.
fn at_x(x: real) -> vec3<real> {
    var sum = vec3(fma(along_x[0], x - 0.5, along_x[1]), along_x[0], ZERO);
    for (var m = 2; m < ALONG_X.rows; m++) {
        sum = then(sum, x - 0.5, along_x[m]);
    }
    return sum;
}
