using System.Globalization;
using FleetPartition.Core;
using FleetPartition.V1;
using Grpc.Core;

namespace FleetPartition.Jobs;

/// <summary>An error that the caller is told of, in a form that gRPC, HTTP and a failed job all carry.</summary>
internal class ServiceException(StatusCode code, string reason, string message, Exception? cause = null)
    : Exception(Clip(message, MaxMessageBytes), cause)
{
    // An error travels in trailers, commonly capped at 8 KB, where its message stands twice and percent-encoded once.
    private const int MaxMessageBytes = 700;
    private const int MaxValueBytes = 256;

    private const string ProblemPrefix = "problem.";

    private readonly Dictionary<string, string> metadata = [];

    public StatusCode Code => code;

    public string Reason => reason;

    public IReadOnlyDictionary<string, string> Metadata => metadata;

    /// <summary>Set when the same request may succeed later.</summary>
    public TimeSpan? RetryAfter { get; init; }

    /// <summary>What there is to pick from. Only HTTP has it, since only files are refused so.</summary>
    public IReadOnlyList<string> Choices { get; private init; } = [];

    public string? Field => metadata.GetValueOrDefault("field");

    /// <summary>
    /// The field as the library and the HTTP API name it, where there is no request around the problem.
    /// </summary>
    public string? FieldInProblem =>
        Field?.StartsWith(ProblemPrefix, StringComparison.Ordinal) == true ? Field[ProblemPrefix.Length..] : Field;

    public string? RobotId => metadata.GetValueOrDefault("robot_id");

    public Position? Place => Number("x") is { } x && Number("y") is { } y ? new(x, y) : null;

    public static ServiceException Invalid(string reason, string field, string message) =>
        new ServiceException(StatusCode.InvalidArgument, reason, message).With("field", field);

    public static ServiceException Unexpected(Exception cause) =>
        new(StatusCode.Internal, "INTERNAL_ERROR", "The service failed unexpectedly. Its log has the cause.", cause);

    public static ServiceException From(InvalidProblemException refusal) =>
        new ServiceException(StatusCode.InvalidArgument, refusal.Reason, refusal.Message) { Choices = refusal.Choices }
            .With("field", refusal.Field.Length == 0 ? "problem" : ProblemPrefix + refusal.Field)
            .With("robot_id", refusal.RobotId)
            .With("x", refusal.Place?.X)
            .With("y", refusal.Place?.Y);

    public static ServiceException From(JobError error) =>
        error.Metadata.Aggregate(
            new ServiceException((StatusCode)error.Code, error.Reason, error.Message),
            (all, pair) => all.With(pair.Key, pair.Value)
        );

    public ServiceException With(string key, string? value)
    {
        if (value is not null)
            metadata[key] = Clip(value, MaxValueBytes);
        return this;
    }

    public ServiceException With(string key, double? value) =>
        With(key, value?.ToString("R", CultureInfo.InvariantCulture));

    public JobError ToJobError() =>
        new()
        {
            Code = (int)Code,
            Reason = Reason,
            Message = Message,
            Metadata = { metadata },
        };

    private double? Number(string key) =>
        double.TryParse(metadata.GetValueOrDefault(key), CultureInfo.InvariantCulture, out var value)
        && double.IsFinite(value)
            ? value
            : null;

    private static string Clip(string text, int maxBytes)
    {
        int bytes = 0;
        int length = 0;
        foreach (var rune in text.EnumerateRunes())
        {
            bytes += rune.Utf8SequenceLength;
            if (bytes > maxBytes)
                return text[..length] + "...";
            length += rune.Utf16SequenceLength;
        }

        return text;
    }
}
