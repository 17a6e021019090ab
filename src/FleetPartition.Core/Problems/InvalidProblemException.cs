namespace FleetPartition.Core;

/// <summary>The problem cannot be solved as given. The message names the cause.</summary>
public sealed class InvalidProblemException : Exception
{
    /// <summary>Creates a refusal.</summary>
    /// <param name="reason">A stable name for the cause, in UPPER_SNAKE case.</param>
    /// <param name="field">The field at fault, such as <c>robots[2].capacity</c>.</param>
    /// <param name="message">The cause, for a person.</param>
    public InvalidProblemException(string reason, string field, string message)
        : base(message)
    {
        Reason = reason;
        Field = field;
    }

    /// <summary>A stable name for the cause, in UPPER_SNAKE case.</summary>
    public string Reason { get; }

    /// <summary>The field at fault, as the gRPC API spells it below <c>problem</c>.</summary>
    public string Field { get; }

    /// <summary>The robot at fault, if one is.</summary>
    public string? RobotId { get; init; }

    /// <summary>Where the fault lies, if it has a place.</summary>
    public Position? Place { get; init; }

    /// <summary>What there is to pick from, if the cause is that nothing was picked, such as a map's layers.</summary>
    internal IReadOnlyList<string> Choices { get; init; } = [];
}
