using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.Geodesy;

/// <summary>Reads a coordinate system in WKT 1, in Esri's form of it, or in WKT 2.</summary>
internal static class WktCrsReader
{
    /// <summary>Far beyond any radius or false origin. A false easting may begin with the number of its zone.</summary>
    private const double MostMetres = 1e9;

    /// <summary>In metres, arc seconds or parts per million. Real datums are shifted by under 2,000 of each.</summary>
    private const double MostShift = 1e5;

    private static readonly string[] Projected = ["PROJCS", "PROJCRS", "PROJECTEDCRS"];
    private static readonly string[] Geographic =
    [
        "GEOGCS",
        "GEOGCRS",
        "GEOGRAPHICCRS",
        "GEODCRS",
        "BASEGEOGCRS",
        "BASEGEODCRS",
    ];
    private static readonly string[] Local = ["LOCAL_CS", "ENGCRS"];
    private static readonly string[] Units = ["UNIT", "LENGTHUNIT", "ANGLEUNIT", "SCALEUNIT"];

    public static CoordinateSystem? Read(string wkt)
    {
        if (Horizontal(wkt) is not { } root)
            return null;
        if (CodeOf(root) is { } code && CoordinateSystem.WithCode(code) is { } listed)
            return listed;
        if (UnitOf(root) is not { } unit)
            return null;
        if (Geographic.Contains(root.Keyword))
            return new(root.Name, true, Degrees(unit), IfPossible(ReadDatum(root)));
        var geographic = root.Child(Geographic);
        return new(root.Name, false, unit, geographic is null ? null : IfPossible(ReadDatum(geographic)))
        {
            Projection = geographic is null ? null : IfPossible(ReadProjection(root, unit, UnitOf(geographic))),
        };
    }

    /// <summary>Figures that no planet has would overflow on the way, so such a datum counts as unknown.</summary>
    private static Datum? IfPossible(Datum? datum) =>
        datum
            is {
                Ellipsoid: { SemiMajorAxis: > 1e3 and < MostMetres, InverseFlattening: 0 or (> 2 and < MostMetres) },
                PrimeMeridian: >= -360 and <= 360
            }
        && datum.Shifts.All(shift => shift.Parameters.All(parameter => Math.Abs(parameter) < MostShift))
            ? datum
            : null;

    private static ProjectionParameters? IfPossible(ProjectionParameters? given)
    {
        if (given is null)
            return null;
        double?[] latitudes = [given.Origin.Y, given.FirstParallel, given.SecondParallel];
        double?[] angles = [given.Origin.X, given.Azimuth, given.GridAngle];
        var isPossible =
            latitudes.All(latitude => latitude is null or (> -90.001 and < 90.001))
            && angles.All(angle => angle is null or (>= -360 and <= 360))
            && given.Scale is > 1e-3 and < 1e3
            && Math.Abs(given.FalseOrigin.X) + Math.Abs(given.FalseOrigin.Y) < MostMetres;
        return isPossible ? given : null;
    }

    private static WktNode? Horizontal(string wkt) => WktNode.Parse(wkt)?.Find([.. Projected, .. Geographic, .. Local]);

    private static int? CodeOf(WktNode node) =>
        node.Child("AUTHORITY", "ID") is { } id && id.Name.ToUpperInvariant() is "EPSG" or "ESRI"
            ? (int?)id.Number(1)
            : null;

    private static double? UnitOf(WktNode node) =>
        (node.Child(Units) ?? node.Child("AXIS")?.Child(Units))?.Number(1) is > 1e-9 and < 1e6 and var unit
            ? unit
            : null;

    /// <summary>Files round the size of a degree, in radians, to as few as eight digits.</summary>
    private static double Degrees(double radians) => Math.Round(double.RadiansToDegrees(radians), 6);

    private static Datum? ReadDatum(WktNode geographic)
    {
        var node = geographic.Child("DATUM", "ENSEMBLE");
        if (node?.Child("SPHEROID", "ELLIPSOID") is not { } shape || shape.Number(1) is not (> 0 and var axis))
            return null;
        var ellipsoid = new Ellipsoid(axis * (UnitOf(shape) ?? 1), shape.Number(2) ?? 0);
        var prime = geographic.Child("PRIMEM");
        var meridian = (prime?.Number(1) ?? 0) * (prime is not null && UnitOf(prime) is { } unit ? Degrees(unit) : 1);
        var listed = (CodeOf(geographic) is { } code ? CoordinateSystem.WithCode(code)?.Datum : null)
            ?? EpsgTables.DatumNamed(node.Name)
            ?? EpsgTables.DatumNamed(geographic.Name);
        if (listed is { Shifts.Count: > 0 } && listed.Ellipsoid.IsLike(ellipsoid))
        {
            // Programs disagree on whether the meridian of Paris is in degrees or in grads.
            return meridian != 0 && listed.PrimeMeridian != 0 ? listed : listed with { PrimeMeridian = meridian };
        }

        var stated = node.Child("TOWGS84")?.Values.Select(value => Numbers.Parse(value) ?? 0);
        return new(node.Name, ellipsoid, meridian, stated is null ? [] : [DatumShift.Everywhere(stated)]);
    }

    private static ProjectionParameters? ReadProjection(WktNode root, double metres, double? radians)
    {
        var conversion = root.Child("CONVERSION") ?? root;
        var parameters = conversion.Children.FindAll(child => child.Keyword == "PARAMETER");
        var name = Plain(conversion.Child("PROJECTION", "METHOD")?.Name ?? "");
        if (MethodNamed(name, Plain(root.Name)) is not { } method || parameters.Exists(each => each.Number(1) is null))
            return null;

        // Esri writes the Swiss and Malaysian grids alike, and leaves out the angle where it is the azimuth.
        var azimuth = Angle("azimuth", "azimuthofinitialline", "azimuthatprojectioncentre", "colatitudeofconeaxis");
        var scale = Number(
            "scalefactor",
            "scalefactoratnaturalorigin",
            "scalefactoroninitialline",
            "scalefactoratprojectioncentre",
            "scalefactoronpseudostandardparallel",
            "ellipsoidscalingfactor"
        ) ?? 1;

        // Esri turns a transverse Mercator to the south with a scale of -1.
        var isTurned = method == ProjectionMethod.TransverseMercator && scale < 0;
        return new(
            isTurned ? ProjectionMethod.SouthOrientedMercator : method,
            new(
                Angle(
                    "centralmeridian",
                    "longitudeofcenter",
                    "longitudeoforigin",
                    "longitudeofnaturalorigin",
                    "longitudeoffalseorigin",
                    "longitudeofprojectioncentre"
                ) ?? 0,
                Angle(
                    "latitudeoforigin",
                    "latitudeofcenter",
                    "latitudeofnaturalorigin",
                    "latitudeoffalseorigin",
                    "latitudeofprojectioncentre"
                ) ?? 0
            ),
            Math.Abs(scale),
            new(
                Length("falseeasting", "eastingatfalseorigin", "eastingatprojectioncentre"),
                Length("falsenorthing", "northingatfalseorigin", "northingatprojectioncentre")
            )
        )
        {
            FirstParallel = Angle(
                "standardparallel1",
                "pseudostandardparallel1",
                "latitudeof1ststandardparallel",
                "latitudeofpseudostandardparallel"
            ),
            SecondParallel = Angle("standardparallel2", "latitudeof2ndstandardparallel"),
            Azimuth = azimuth,
            GridAngle = Angle("rectifiedgridangle", "anglefromrectifiedtoskewgrid", "xyplanerotation"),
        };

        WktNode? Find(string[] names) => parameters.Find(each => names.Contains(Plain(each.Name)));

        double? Number(params string[] names) => Find(names)?.Number(1);

        double Length(params string[] names) =>
            Find(names) is { } found ? found.Number(1)!.Value * (UnitOf(found) ?? metres) : 0;

        double? Angle(params string[] names) =>
            Find(names) is { } found
                ? found.Number(1) * ((UnitOf(found) ?? radians) is { } unit ? Degrees(unit) : 1)
                : null;
    }

    private static ProjectionMethod? MethodNamed(string method, string system) =>
        method switch
        {
            "transversemercator" or "gausskruger" => ProjectionMethod.TransverseMercator,
            "transversemercatorsouthorientated" => ProjectionMethod.SouthOrientedMercator,
            "lambertconformalconic"
            or "lambertconformalconic1sp"
            or "lambertconformalconic2sp"
            or "lambertconicconformal1sp"
            or "lambertconicconformal2sp"
            or "lambertconicconformal2spmichigan" => ProjectionMethod.LambertConformal,
            "albers" or "albersconicequalarea" or "albersequalarea" => ProjectionMethod.Albers,
            "lambertazimuthalequalarea" => ProjectionMethod.LambertAzimuthal,
            "doublestereographic" or "obliquestereographic" => ProjectionMethod.ObliqueStereographic,
            "hotineobliquemercator"
            or "hotineobliquemercatorvarianta"
            or "hotineobliquemercatorazimuthnaturalorigin"
            or "rectifiedskeworthomorphicnaturalorigin" => ProjectionMethod.HotineNaturalOrigin,
            "hotineobliquemercatorazimuthcenter"
            or "hotineobliquemercatorvariantb"
            or "obliquemercator"
            or "rectifiedskeworthomorphiccenter"
            or "swissobliquecylindrical"
            or "swissobliquemercator" => ProjectionMethod.HotineCentre,
            "krovak" or "krovaknorthorientated" => ProjectionMethod.Krovak,
            "krovakmodified" or "krovakmodifiednorthorientated" => ProjectionMethod.ModifiedKrovak,
            "polyconic" or "americanpolyconic" => ProjectionMethod.Polyconic,
            "cassini" or "cassinisoldner" => ProjectionMethod.Cassini,
            "mercatorauxiliarysphere" or "popularvisualisationpseudomercator" => ProjectionMethod.WebMercator,

            // WKT 1 has no method for Web Mercator, so only the system's name tells it from the true one.
            "mercator" or "mercator1sp" or "mercator2sp" or "mercatorvarianta" or "mercatorvariantb" => IsWebMercator(
                system
            )
                ? ProjectionMethod.WebMercator
                : ProjectionMethod.Mercator,
            _ => null,
        };

    private static bool IsWebMercator(string system) =>
        ((string[])["pseudo", "webmercator", "google", "popular"]).Any(word =>
            system.Contains(word, StringComparison.Ordinal)
        );

    private static string Plain(string name) => string.Concat(name.Where(char.IsAsciiLetterOrDigit)).ToLowerInvariant();
}
