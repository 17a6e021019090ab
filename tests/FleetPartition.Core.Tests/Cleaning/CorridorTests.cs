using NetTopologySuite.Geometries;

namespace FleetPartition.Core.Tests.Cleaning;

public class CorridorTests
{
    private static Problem Along(double width, params Position[][] lines) =>
        new()
        {
            Workspace = new()
            {
                Areas = [],
                Corridors = [.. lines.Select(line => new Corridor { Line = line, Width = width })],
            },
            Robots = Free(2),
            Options = new() { Method = Method.HertLumelsky },
        };

    [Fact]
    public void Ends_are_flat_and_bends_are_round_within_a_line_and_between_lines()
    {
        const double Bent = 2000 - 25 + 25 * Math.PI / 4;

        Assert.Equal(1000, Along(10, Ring(0, 0, 30, 40, 30, 40, 60, 80)).Solve().Area, 1e-9);
        Assert.Equal(Bent, Along(10, Ring(0, 0, 100, 0, 100, 100)).Solve().Area, 0.05);
        Assert.Equal(Bent, Along(10, Ring(0, 0, 100, 0), Ring(100, 100, 100, 0)).Solve().Area, 0.05);
        Assert.Equal(
            2 * Bent + 2 * (Bent - 2000),
            Along(10, Ring(0, 0, 100, 0, 100, 100, 0, 100, 0, 0)).Solve().Area,
            0.2
        );
        Assert.Equal(1000 + 25 * Math.PI / 2, Along(10, Ring(0, 0, 100, 0, 50, 0)).Solve().Area, 0.1);
    }

    [Theory]
    [InlineData(10, 55, 10, 65, 1_114_109)]
    [InlineData(179.99, 0, -179.99, 0, 2226.39)]
    public void On_the_globe_the_width_is_in_metres_all_along(double x0, double y0, double x1, double y1, double length)
    {
        var answer = Along(60, Ring(x0, y0, x1, y1)).OnGlobe().Solve();

        Assert.Equal(1, answer.Area / (60 * length), 0.001);
    }

    [Fact]
    public void A_wavering_line_gives_one_piece_that_holds_all_ground_beside_it_and_none_farther()
    {
        for (var seed = 0; seed < 12; seed++)
        {
            var random = new Random(seed);
            var noise = Math.Pow(10, 1 - seed % 6 * 3);
            Position[] line =
            [
                .. Enumerable
                    .Range(0, 60)
                    .Select(i => new Position(
                        5e5 + 3 * i + noise * random.NextDouble(),
                        6e6 + i + noise * random.NextDouble()
                    )),
            ];
            var centre = new LineString([.. line.Select(point => point.ToPoint().Coordinate)]);

            var answer = (Along(8, line) with { Robots = Free(1) }).Solve();

            var ground = Assert.Single(answer.Regions[0].Shapes).ToPolygon();
            Assert.True(centre.Buffer(4.02, 32).Covers(ground), $"seed {seed}");
            var middle = new LineString(centre.Coordinates[10..^10]);
            Assert.True(ground.Covers(middle.Buffer(3.95, 32)), $"seed {seed}");
        }
    }

    [Fact]
    public void A_corridor_joins_the_areas_loses_the_obstacles_and_gets_routes()
    {
        var corridor = Along(10, Ring(100, 30, 200, 30)).Workspace.Corridors;
        var plain = On(Field, Free(2))
            .Around(Rectangle(190, 0, 210, 60))
            .With(
                new()
                {
                    Routes = true,
                    Swath = 5,
                    Search = SearchLevel.Fast,
                }
            );
        var problem = plain with { Workspace = plain.Workspace with { Corridors = corridor } };

        var answer = problem.Solve();

        Assert.Equal(6900, answer.Area, 1e-6);
        Assert.Empty(new RouteOracle(problem, answer).Faults());
    }

    [Fact]
    public void A_corridor_with_no_ground_is_refused()
    {
        Along(0, Ring(0, 0, 1, 1)).Refused("INVALID_CORRIDOR", "workspace.corridors[0].width");
        Along(1, Ring(1, 1, 1, 1)).Refused("INVALID_CORRIDOR", "workspace.corridors[0].line");
        Along(1, Ring()).Refused("INVALID_CORRIDOR", "workspace.corridors[0].line");
        Along(1, Ring(0, 0, double.NaN, 1)).Refused("INVALID_COORDINATE", "workspace.corridors[0].line[1]");
        Along(60, Ring(0, 89, 0, 90)).OnGlobe().Refused("INVALID_CORRIDOR", "workspace.corridors");
        Along(1e-40, Ring(0, 0, 1, 1)).Refused("EMPTY_WORKSPACE", "workspace.areas");
    }
}
