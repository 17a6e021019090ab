using System.Globalization;

namespace FleetPartition.Core.Tests.Cleaning;

public class FleetTests
{
    private static readonly Shape Pond = Rectangle(40, 20, 60, 40);

    [Theory]
    [InlineData(-0.5, 30, 0, 30, "outside")]
    [InlineData(40.5, 30, 40, 30, "obstacle")]
    [InlineData(100.3, 60.3, 100, 60, "outside")]
    public void A_start_just_off_the_ground_is_moved_with_a_notice(
        double x,
        double y,
        double movedX,
        double movedY,
        string where
    )
    {
        var answer = On(Field, At("a", x, y), At("b", 90, 10)).Around(Pond).Judged();
        Assert.Equal(new Position(movedX, movedY), answer.Regions[0].Start);
        Assert.Equal(["a"], answer.Notice("START_MOVED").RobotIds);
        Assert.Contains(where, answer.Notice("START_MOVED").Message);
    }

    [Theory]
    [InlineData(-0.6, 30, "START_OUTSIDE", "0.6")]
    [InlineData(50, 30, "START_IN_OBSTACLE", "10")]
    [InlineData(97, 57, "START_IN_OBSTACLE", "7")]
    public void A_start_farther_out_is_refused_with_its_distance(double x, double y, string reason, string distance)
    {
        var refusal = On(Field, At("a", 5, 5), At("b", x, y))
            .Around(Pond, Rectangle(90, 50, 110, 70))
            .Refused(reason, "robots[1].start");
        Assert.Equal(("b", new Position(x, y)), (refusal.RobotId, refusal.Place));
        Assert.Contains($" {distance} from", refusal.Message);
    }

    [Fact]
    public void The_start_tolerance_is_an_option()
    {
        Assert.Equal(
            new Position(0, 30),
            On(Field, At("a", -5, 30)).With(new() { StartTolerance = 5 }).Solve().Regions[0].Start
        );
        On(Field, At("a", -0.01, 30)).With(new() { StartTolerance = 0 }).Refused("START_OUTSIDE", "robots[0].start");
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-1)]
    [InlineData(1e-12)]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void A_bad_capacity_names_its_robot(double capacity) =>
        Assert.Equal(
            "b",
            On(Field, At("a", 5, 5), At("b", 9, 9, capacity)).Refused("INVALID_CAPACITY", "robots[1].capacity").RobotId
        );

    [Theory]
    [InlineData(double.MaxValue / 2)]
    [InlineData(double.Epsilon)]
    public void Only_the_ratio_of_capacities_counts(double unit) =>
        Assert.Equal(2.0 / 3, On(Field, At("a", 5, 5, 2 * unit), At("b", 90, 9, unit)).Solve().Regions[0].Share, 1e-9);

    [Fact]
    public void Other_bad_fields_are_named()
    {
        On(Field).Refused("NO_ROBOTS", "robots");
        On(Field, At("", 1, 1)).Refused("MISSING_ROBOT_ID", "robots[0].id");
        On(Field, At("a", 1, 1), At("a", 2, 2)).Refused("DUPLICATE_ROBOT_ID", "robots[1].id");
        On(Field, At("a", double.NaN, 1)).Refused("INVALID_COORDINATE", "robots[0].start");
        On(Outlined(0, 0, 1e300, 0, 0, 1), Free(1)).Refused("INVALID_COORDINATE", "workspace.areas[0].shell.points[1]");
        On(Field, Free(1)).Zoned((Pond, -1)).Refused("INVALID_EFFORT", "workspace.zones[0].effort");
        On(Field, Free(1)).With(new() { RobotWidth = -1 }).Refused("INVALID_OPTION", "options.robot_width");
        On(Field, Free(1)).With(new() { Search = (SearchLevel)9 }).Refused("INVALID_OPTION", "options.search");
    }

    [Fact]
    public void Hert_Lumelsky_refuses_by_name_what_it_cannot_honour()
    {
        var problem = On(Field, Free(2)).By(Method.HertLumelsky);
        problem.Zoned((Pond, 2)).Refused("UNSUPPORTED_OPTION", "workspace.zones");
        (problem with { PreviousRegions = problem.Solve().AsPrevious() }).Refused(
            "UNSUPPORTED_OPTION",
            "previous_regions"
        );
        problem
            .With(problem.Options with { StartMode = StartMode.Hint })
            .Refused("UNSUPPORTED_OPTION", "options.start_mode");
        problem.With(problem.Options with { RobotWidth = 1 }).Refused("UNSUPPORTED_OPTION", "options.robot_width");
    }

    [Fact]
    public void Messages_are_short_one_line_and_the_same_in_every_culture()
    {
        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        commas.NumberFormat.NumberDecimalSeparator = ",";
        CultureInfo.CurrentCulture = commas;
        var message = On(Field, At("a\n" + new string('x', 10_000), -2.5, 1))
            .Refused("START_OUTSIDE", "robots[0].start")
            .Message;
        Assert.Matches(@"^[^\n]{1,200} 2\.5 from[^\n]*$", message);
    }
}
