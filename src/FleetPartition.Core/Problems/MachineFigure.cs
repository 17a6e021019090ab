using System.Reflection;

namespace FleetPartition.Core;

/// <summary>What a figure measures, which decides the units that it may carry.</summary>
internal enum Quantity
{
    Length,
    Area,
    Speed,
    Time,
}

/// <summary>A figure that a robot gives itself, or else takes from the fleet's options.</summary>
/// <remarks>
/// This table declares each figure once. Its checks, flag, HTTP parameter, attribute, column and field on the page are
/// all made from its row. The properties of <see cref="Robot"/> and <see cref="PartitionOptions"/>, and the fields of
/// their messages, are found by its name.
/// </remarks>
/// <param name="Name">Its name in files and in the protos.</param>
/// <param name="Quantity">What it measures.</param>
/// <param name="Help">What its flag does.</param>
/// <param name="Example">A usual value, for error messages.</param>
internal sealed record MachineFigure(string Name, Quantity Quantity, string Help, string Example)
{
    public static readonly MachineFigure Swath = new(
        "swath",
        Quantity.Length,
        "The width worked, for robots that give none.",
        "0.5"
    )
    {
        OnPage = ("Swath", "m"),
    };

    public static readonly MachineFigure Speed = new(
        "speed",
        Quantity.Speed,
        "The length driven in a second, for robots that give none. Default: 1.",
        "1.5"
    )
    {
        Default = 1,
        OnPage = ("Speed", "m/s"),
    };

    public static readonly MachineFigure TurnTime = new(
        "turn_time",
        Quantity.Time,
        "The time lost in turning by 180 degrees, for robots that give none. Default: 0.",
        "4"
    )
    {
        Default = 0,
        MayBeZero = true,
        OnPage = ("U-turn", "s"),
    };

    public static readonly MachineFigure Endurance = new(
        "endurance",
        Quantity.Time,
        "The longest time away from home, for robots that give none. Default: no limit.",
        "1200"
    )
    {
        Default = double.PositiveInfinity,
        OnPage = ("Endurance", "min"),
    };

    public static readonly MachineFigure ServiceTime = new(
        "service_time",
        Quantity.Time,
        "The time at home between sorties, for robots that give none. Default: 0.",
        "300"
    )
    {
        Default = 0,
        MayBeZero = true,
        OnPage = ("Service", "min"),
    };

    public static readonly MachineFigure MaxArea = new(
        "max_area",
        Quantity.Area,
        "The most area for robots that give none. With no robots, make the fewest equal regions within it.",
        "5000, 2ha or 10ac"
    )
    {
        Default = double.PositiveInfinity,
        IsForRoutes = false,
    };

    public static readonly MachineFigure EnduranceLeft = new("endurance_left", Quantity.Time, "", "600")
    {
        Default = double.PositiveInfinity,
        MayBeZero = true,
    };

    public static readonly MachineFigure ReadyIn = new("ready_in", Quantity.Time, "", "300")
    {
        Default = 0,
        MayBeZero = true,
    };

    private readonly PropertyInfo ofRobot = PropertyOf<Robot>(Name)
        ?? throw new ArgumentException($"A robot has no property for {Name}.", nameof(Name));

    private readonly PropertyInfo? ofFleet = PropertyOf<PartitionOptions>(Name);

    /// <summary>The rows above, in their order.</summary>
    public static IReadOnlyList<MachineFigure> All { get; } =
    [
        .. typeof(MachineFigure)
            .GetFields(BindingFlags.Public | BindingFlags.Static)
            .OrderBy(row => row.MetadataToken)
            .Select(row => (MachineFigure)row.GetValue(null)!),
    ];

    /// <summary>Those that the fleet's options have too. The others tell the state of one robot, and have no flag.</summary>
    public static IEnumerable<MachineFigure> OfFleet => All.Where(figure => figure.ofFleet is not null);

    /// <summary>Its value where neither the robot nor the fleet gives one. Null if one is needed.</summary>
    public double? Default { get; init; }

    /// <summary>Such a figure is checked only when routes or a balance of time are asked for.</summary>
    public bool IsForRoutes { get; init; } = true;

    /// <summary>Its title and unit among the page's settings for routes, if it is one of those.</summary>
    public (string Title, string Unit)? OnPage { get; init; }

    public bool MayBeZero { get; init; }

    /// <summary>Its name in HTTP, such as <c>turnTime</c>.</summary>
    public string CamelName => char.ToLowerInvariant(ofRobot.Name[0]) + ofRobot.Name[1..];

    public double? Of(Robot robot) => (double?)ofRobot.GetValue(robot);

    public double? Of(PartitionOptions fleet) => (double?)ofFleet?.GetValue(fleet);

    public Robot Set(Robot robot, double? value) => value is null ? robot : Changed(robot with { }, ofRobot, value);

    public PartitionOptions Set(PartitionOptions fleet, double? value) =>
        value is null ? fleet : Changed(fleet with { }, ofFleet!, value);

    private static PropertyInfo? PropertyOf<T>(string name) =>
        typeof(T).GetProperty(
            name.Replace("_", ""),
            BindingFlags.Public | BindingFlags.Instance | BindingFlags.IgnoreCase
        );

    private static T Changed<T>(T copy, PropertyInfo property, double? value)
    {
        property.SetValue(copy, value);
        return copy;
    }
}
