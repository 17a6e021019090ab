using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Planning;

/// <summary>The ellipsoid's area element, cos φ / (1 − e² sin² φ)², as a Taylor series in the local y.</summary>
internal static class EllipsoidFactor
{
    /// <summary>
    /// The series converges within 3.2 radians, and no latitude is farther from the origin than half of that.
    /// </summary>
    private const int MostTerms = 40;

    /// <summary>Terms below this cannot move a share by a thousandth of the planar tolerance.</summary>
    private const double Negligible = 1e-13;

    /// <summary>
    /// The coefficients, the constant first, scaled to be 1 at the middle of <paramref name="bounds"/>.
    /// </summary>
    public static double[] Of(LocalFrame frame, Box bounds)
    {
        var latitude = frame.ToWorld(default).Y;
        var radiansPerUnit = (bounds.MaxY - bounds.MinY) * Surface.Degree / (Local(bounds.MaxY) - Local(bounds.MinY));
        var sin = new double[MostTerms];
        var cos = new double[MostTerms];
        (sin[0], cos[0]) = Math.SinCos(latitude * Surface.Degree);
        for (var k = 1; k < MostTerms; k++)
        {
            sin[k] = cos[k - 1] * radiansPerUnit / k;
            cos[k] = -sin[k - 1] * radiansPerUnit / k;
        }

        var flatteningTerm = Array.ConvertAll(Multiply(sin, sin), term => -Surface.EccentricitySquared * term);
        flatteningTerm[0] += 1;
        var element = Divide(cos, Multiply(flatteningTerm, flatteningTerm));

        var middle = Local(bounds.Centre.Y);
        var extent = Math.Max(-Local(bounds.MinY), Local(bounds.MaxY));
        double atMiddle = 0;
        double power = 1;
        var count = 1;
        for (var k = MostTerms - 1; k >= 0; k--)
            atMiddle = atMiddle * middle + element[k];
        for (var k = 0; k < MostTerms; k++, power *= extent)
            if (Math.Abs(element[k] * power / atMiddle) > Negligible)
                count = k + 1;
        return Array.ConvertAll(element[..count], term => term / atMiddle);

        double Local(double y) => frame.ToLocal(new Vec(0, y)).Y;
    }

    private static double[] Multiply(double[] one, double[] other)
    {
        var product = new double[MostTerms];
        for (var k = 0; k < MostTerms; k++)
        for (var i = 0; i <= k; i++)
            product[k] += one[i] * other[k - i];
        return product;
    }

    private static double[] Divide(double[] dividend, double[] divisor)
    {
        var quotient = new double[MostTerms];
        for (var k = 0; k < MostTerms; k++)
        {
            var rest = dividend[k];
            for (var i = 0; i < k; i++)
                rest -= quotient[i] * divisor[k - i];
            quotient[k] = rest / divisor[0];
        }

        return quotient;
    }
}
