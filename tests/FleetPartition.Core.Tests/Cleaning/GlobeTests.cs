namespace FleetPartition.Core.Tests.Cleaning;

public class GlobeTests
{
    [Fact]
    public void An_eighth_of_the_globe_has_its_known_area_and_outline()
    {
        const double Ellipsoid = 510_065_621_724_088;
        const double Quadrant = 10_001_965.729;
        const double Equator = 40_075_016.686;
        var region = On(Rectangle(0, 0, 90, 90), Free(1)).OnGlobe().Solve().Regions[0];
        Assert.Equal(1, region.Area / (Ellipsoid / 8), 1e-11);
        Assert.Equal(2 * Quadrant + Equator / 4, region.Perimeter, 0.01);
    }

    [Theory]
    [InlineData(Method.Compact, 35, 71)]
    [InlineData(Method.Compact, -55, 12)]
    [InlineData(Method.HertLumelsky, 35, 71)]
    [InlineData(Method.HertLumelsky, -89, -60)]
    public void Shares_of_a_continent_are_exact(Method method, double south, double north)
    {
        var problem = On(
                Outlined(-10, south, 40, south + 1, 30, north, 12, (south + north) / 2, -5, north - 2),
                Free(5)
            )
            .OnGlobe()
            .By(method);
        Assert.InRange(problem.Judged().WorstShareError, 0, 1e-9);
    }

    [Theory]
    [InlineData(Method.Compact)]
    [InlineData(Method.HertLumelsky)]
    public void A_field_across_longitude_180_is_one_polygon_with_its_own_vertices(Method method)
    {
        var field = Outlined(-179.9951, -16.797, 179.9963, -16.797, 179.9963, -16.803, -179.9951, -16.803);
        var twin = field.Map(point => point with { X = point.X - 180 * Math.Sign(point.X) });
        var answer = On(field, At("a", 179.997, -16.801), At("b", -179.996, -16.798, 2)).OnGlobe().By(method).Solve();
        Assert.Equal(On(twin, Free(1)).OnGlobe().Solve().Area, answer.Area, 1e-3);
        Assert.Equal(new Position(-179.996, -16.798), answer.Regions[1].Start);
        Assert.All(answer.Regions, region => Assert.Single(region.Shapes));
        Assert.Subset(answer.Vertices().ToHashSet(), field.Shell.ToHashSet());
        Assert.All(answer.Vertices(), vertex => Assert.InRange(Math.Abs(vertex.X), 179.99, 180));
    }

    [Fact]
    public void Halves_cut_at_longitude_180_are_joined() =>
        Assert.Single(
            On([Rectangle(179.9, 0, 180, 0.1), Rectangle(-180, 0, -179.9, 0.1)], Free(1))
                .OnGlobe()
                .Solve()
                .Regions[0]
                .Shapes
        );

    [Fact]
    public void An_obstacle_on_the_far_side_of_the_globe_takes_nothing() =>
        Assert.Equal(
            On(Rectangle(-1, 0, 1, 1), Free(1)).OnGlobe().Solve().Area,
            On(Rectangle(-1, 0, 1, 1), Free(1)).OnGlobe().Around(Rectangle(179, 0, -179, 1)).Solve().Area
        );

    [Fact]
    public void What_cannot_be_degrees_is_refused()
    {
        Assert.Contains(
            "swapped",
            On(Rectangle(35, 139, 36, 140), Free(1))
                .OnGlobe()
                .Refused("LATITUDE_OUT_OF_RANGE", "workspace.areas[0].shell.points[0]")
                .Message
        );
        On(Rectangle(500, 0, 600, 10), Free(1))
            .OnGlobe()
            .Refused("LONGITUDE_OUT_OF_RANGE", "workspace.areas[0].shell.points[0]");
        On(Outlined(0, 80, 120, 81, -120, 80), Free(1))
            .OnGlobe()
            .Refused("OUTLINE_CIRCLES_POLE", "workspace.areas[0].shell");
        On(Outlined(0, 80, 120, 81, -120, 80, 0, 80), Free(1))
            .OnGlobe()
            .Refused("OUTLINE_CIRCLES_POLE", "workspace.areas[0].shell");
    }

    [Fact]
    public void The_start_tolerance_is_in_metres()
    {
        // At latitude 60, a hundred-thousandth of a degree of longitude is 0.56 m.
        var problem = On(Rectangle(10, 60, 10.01, 60.01), At("a", 9.99999, 60.005)).OnGlobe();
        Assert.Contains("0.558 m", problem.With(new() { StartTolerance = 0.6 }).Solve().Notice("START_MOVED").Message);
        problem.With(new() { StartTolerance = 0.5 }).Refused("START_OUTSIDE", "robots[0].start");
    }
}
