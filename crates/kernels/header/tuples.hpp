// WGSL's vectors, and what the sums of a polynomial read and give.

template <class real> struct Vector2 {
    real x, y;

    FERMIBOSE_FUNCTION Vector2() : x(0), y(0) {}
    FERMIBOSE_FUNCTION Vector2(real both) : x(both), y(both) {}
    FERMIBOSE_FUNCTION Vector2(real first, real second) : x(first), y(second) {}
    friend FERMIBOSE_FUNCTION Vector2 operator+(Vector2 a, Vector2 b) { return {a.x + b.x, a.y + b.y}; }
    friend FERMIBOSE_FUNCTION Vector2 operator*(Vector2 a, Vector2 b) { return {a.x * b.x, a.y * b.y}; }
    friend FERMIBOSE_FUNCTION Vector2 operator/(Vector2 a, Vector2 b) { return {a.x / b.x, a.y / b.y}; }
#if FERMIBOSE_CARD
    friend FERMIBOSE_FUNCTION Vector2 reciprocal_of(Vector2 a) { return {reciprocal_of(a.x), reciprocal_of(a.y)}; }
#endif
};

template <class real> FERMIBOSE_FUNCTION Vector2<real> greater(Vector2<real> a, Vector2<real> b) {
    return {greater(a.x, b.x), greater(a.y, b.y)};
}

template <class real> struct Vector3 {
    real x, y, z;

    FERMIBOSE_FUNCTION Vector3() : x(0), y(0), z(0) {}
    FERMIBOSE_FUNCTION Vector3(real first, real second, real third) : x(first), y(second), z(third) {}
    friend FERMIBOSE_FUNCTION Vector3 operator+(Vector3 a, Vector3 b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
    friend FERMIBOSE_FUNCTION Vector3 operator-(Vector3 a, Vector3 b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
    friend FERMIBOSE_FUNCTION Vector3 operator*(Vector3 a, real b) { return {a.x * b, a.y * b, a.z * b}; }
};

template <class real> struct Vector4 {
    real x, y, z, w;

    FERMIBOSE_FUNCTION Vector4() : x(0), y(0), z(0), w(0) {}
    FERMIBOSE_FUNCTION Vector4(real first, real second, real third, real fourth) : x(first), y(second), z(third), w(fourth) {}
    friend FERMIBOSE_FUNCTION Vector4 operator+(Vector4 a, Vector4 b) { return {a.x + b.x, a.y + b.y, a.z + b.z, a.w + b.w}; }
    friend FERMIBOSE_FUNCTION Vector4 operator-(Vector4 a, Vector4 b) { return {a.x - b.x, a.y - b.y, a.z - b.z, a.w - b.w}; }
    friend FERMIBOSE_FUNCTION Vector4 operator*(Vector4 a, real b) { return {a.x * b, a.y * b, a.z * b, a.w * b}; }
};

// The term of x^m y^n in the derivative of this order by x. Beyond the polynomial it is 0.
template <class P, int m, int n, int order = 0> struct Term {
    static constexpr bool is_there = m + order < P::rows && n < P::columns;
    static constexpr double factor = !is_there ? 0 : order == 0 ? 1 : order == 1 ? m + 1 : (m + 1) * (m + 2);
    static constexpr double value = factor * P::terms[is_there ? (P::rows - m - order) * P::columns - 1 - n : 0];
};

// All the terms, as an object that a card can hold.
template <class real, class P> struct Table {
    real terms[P::rows * P::columns];

    FERMIBOSE_FUNCTION constexpr Table() : terms() {
        for (int index = 0; index < P::rows * P::columns; index++) terms[index] = real(P::terms[index]);
    }
};

// A polynomial's value and partial derivatives at one point. The compiler drops those that are not used.
template <class real> struct Jet {
    real value, x, y, xx, xy, yy;
};
