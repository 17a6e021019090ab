using System.Numerics;

namespace FleetPartition.Formats.Geodesy;

/// <summary>
/// The grid of S-JTSK/05, which ProjNET lacks: Krovak with a correction of up to a metre or so. The coefficients are
/// those of the EPSG's method 1042.
/// </summary>
/// <param name="krovak">The plain projection, east and north.</param>
/// <param name="falseOrigin">The metres that are added to the westing and the southing.</param>
internal sealed class ModifiedKrovak(IPlaneProjection krovak, Position falseOrigin) : IPlaneProjection
{
    // Complex numbers hold a southing and a westing.
    private static readonly Complex Centre = new(1_089_000, 654_000);
    private static readonly Complex Constant = new(2.946529277e-2, 2.515965696e-2);
    private static readonly Complex Linear = new(1.193845912e-7, -4.668270147e-7);
    private static readonly Complex Quadratic = new(9.233980362e-12, 1.523735715e-12);
    private static readonly Complex Cubic = new(1.696780024e-18, 4.408314235e-18);
    private static readonly Complex Quartic = new(-3.689471323e-24, -8.331083518e-24);

    public Position FromDegrees(Position degrees)
    {
        var plain = krovak.FromDegrees(degrees);
        var correction = CorrectionAt(plain);
        return new(plain.X + correction.X - falseOrigin.X, plain.Y + correction.Y - falseOrigin.Y);
    }

    /// <summary>The correction changes so slowly that it may be taken at the corrected point.</summary>
    public Position ToDegrees(Position point)
    {
        var corrected = new Position(point.X + falseOrigin.X, point.Y + falseOrigin.Y);
        var correction = CorrectionAt(corrected);
        return krovak.ToDegrees(new(corrected.X - correction.X, corrected.Y - correction.Y));
    }

    private static Position CorrectionAt(Position eastNorth)
    {
        var z = new Complex(-eastNorth.Y, -eastNorth.X) - Centre;
        var square = z * z;
        var sum = Constant + Linear * z + Quadratic * square + Cubic * square * z;
        sum += Quartic * Complex.Conjugate(square * square);
        return new(sum.Imaginary, sum.Real);
    }
}
