using System.Numerics;
using System.Runtime.CompilerServices;

namespace FleetPartition.Core.Geometry;

/// <summary>
/// Side-of-line and in-circle decisions that are exact for all finite doubles whose products do not underflow.
/// </summary>
/// <remarks>Floating point settles the clear cases. The error bounds are those of Shewchuk's "Adaptive Precision
/// Floating-Point Arithmetic and Fast Robust Geometric Predicates" (1997).</remarks>
internal static class Predicates
{
    private const double Epsilon = 1.0 / (1L << 53);
    private const double OrientBound = (3 + 16 * Epsilon) * Epsilon;
    private const double InCircleBound = (10 + 96 * Epsilon) * Epsilon;

    /// <summary>+1 if a, b, c turn left, -1 if they turn right, 0 only if they are collinear.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Orient(Vec a, Vec b, Vec c)
    {
        var left = (a.X - c.X) * (b.Y - c.Y);
        var right = (a.Y - c.Y) * (b.X - c.X);
        var determinant = left - right;
        var bound = OrientBound * (Math.Abs(left) + Math.Abs(right));
        return determinant > bound ? 1
            : determinant < -bound ? -1
            : bound == 0 ? 0
            : OrientExactly(a, b, c);
    }

    /// <summary>+1 if d lies inside the circle through the counter-clockwise a, b, c; -1 outside; 0 on it.</summary>
    public static int InCircle(Vec a, Vec b, Vec c, Vec d)
    {
        var sign = InCircleIfClear(a, b, c, d);
        return sign != 0 ? sign : InCircleExactly(a, b, c, d);
    }

    /// <summary>
    /// As <see cref="InCircle"/>, but 0 whenever floating point cannot tell. A sign that it gives is right.
    /// </summary>
    public static int InCircleIfClear(Vec a, Vec b, Vec c, Vec d)
    {
        var p = a - d;
        var q = b - d;
        var r = c - d;
        var qr = q.X * r.Y;
        var rq = r.X * q.Y;
        var rp = r.X * p.Y;
        var pr = p.X * r.Y;
        var pq = p.X * q.Y;
        var qp = q.X * p.Y;
        var pp = p.LengthSquared;
        var qq = q.LengthSquared;
        var rr = r.LengthSquared;
        var determinant = pp * (qr - rq) + qq * (rp - pr) + rr * (pq - qp);
        var bound =
            InCircleBound
            * (
                pp * (Math.Abs(qr) + Math.Abs(rq))
                + qq * (Math.Abs(rp) + Math.Abs(pr))
                + rr * (Math.Abs(pq) + Math.Abs(qp))
            );
        return determinant > bound ? 1
            : determinant < -bound ? -1
            : 0;
    }

    private static int OrientExactly(Vec a, Vec b, Vec c)
    {
        Span<double> sum = stackalloc double[12];
        var count = AddProduct(sum, 0, a.X, b.Y);
        count = AddProduct(sum, count, -a.Y, b.X);
        count = AddProduct(sum, count, b.X, c.Y);
        count = AddProduct(sum, count, -b.Y, c.X);
        count = AddProduct(sum, count, c.X, a.Y);
        count = AddProduct(sum, count, -c.Y, a.X);
        return count == 0 ? 0 : Math.Sign(sum[count - 1]);
    }

    private static int AddProduct(Span<double> sum, int count, double x, double y)
    {
        var rounded = x * y;
        return Add(sum, Add(sum, count, Math.FusedMultiplyAdd(x, y, -rounded)), rounded);
    }

    /// <summary>Adds to a sum kept exactly as non-overlapping terms, the largest last.</summary>
    private static int Add(Span<double> sum, int count, double value)
    {
        if (value == 0)
            return count;
        var kept = 0;
        for (var i = 0; i < count; i++)
        {
            var error = SumError(value, sum[i]);
            value += sum[i];
            if (error != 0)
                sum[kept++] = error;
        }

        if (value != 0)
            sum[kept++] = value;
        return kept;
    }

    private static int InCircleExactly(Vec a, Vec b, Vec c, Vec d)
    {
        if (!SubtractsExactly(a, d) || !SubtractsExactly(b, d) || !SubtractsExactly(c, d))
            return InCircleInIntegers(a, b, c, d);

        // Twelve products of four factors, each exact in eight doubles.
        Span<double> sum = stackalloc double[96];
        ReadOnlySpan<Vec> corners = [a - d, b - d, c - d];
        var count = 0;
        for (var i = 0; i < 3; i++)
        {
            var p = corners[i];
            var q = corners[(i + 1) % 3];
            var r = corners[(i + 2) % 3];
            count = AddSquareTimes(sum, count, p.X, q.X, r.Y);
            count = AddSquareTimes(sum, count, p.Y, q.X, r.Y);
            count = AddSquareTimes(sum, count, p.X, -q.Y, r.X);
            count = AddSquareTimes(sum, count, p.Y, -q.Y, r.X);
        }

        return count == 0 ? 0 : Math.Sign(sum[count - 1]);
    }

    private static int AddSquareTimes(Span<double> sum, int count, double squared, double x, double y)
    {
        var square = squared * squared;
        var product = x * y;
        if (square == 0 || product == 0)
            return count;
        var squareError = Math.FusedMultiplyAdd(squared, squared, -square);
        var productError = Math.FusedMultiplyAdd(x, y, -product);
        count = AddProduct(sum, AddProduct(sum, count, squareError, productError), squareError, product);
        return AddProduct(sum, AddProduct(sum, count, square, productError), square, product);
    }

    private static bool SubtractsExactly(Vec a, Vec b) => SumError(a.X, -b.X) == 0 && SumError(a.Y, -b.Y) == 0;

    private static double SumError(double x, double y)
    {
        var taken = x + y - x;
        return (x - (x + y - taken)) + (y - taken);
    }

    private static int InCircleInIntegers(Vec a, Vec b, Vec c, Vec d)
    {
        double[] values = [a.X, a.Y, b.X, b.Y, c.X, c.Y, d.X, d.Y];
        var lowest = values.Where(v => v != 0).Select(Math.ILogB).DefaultIfEmpty().Min();
        var n = Array.ConvertAll(values, v =>
            v == 0 ? BigInteger.Zero : new BigInteger(Math.ScaleB(v, 52 - Math.ILogB(v))) << (Math.ILogB(v) - lowest)
        );
        BigInteger px = n[0] - n[6];
        BigInteger py = n[1] - n[7];
        BigInteger qx = n[2] - n[6];
        BigInteger qy = n[3] - n[7];
        BigInteger rx = n[4] - n[6];
        BigInteger ry = n[5] - n[7];
        return (
            (px * px + py * py) * (qx * ry - rx * qy)
            + (qx * qx + qy * qy) * (rx * py - px * ry)
            + (rx * rx + ry * ry) * (px * qy - qx * py)
        ).Sign;
    }
}
