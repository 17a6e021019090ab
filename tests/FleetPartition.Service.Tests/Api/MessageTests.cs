using System.Collections;
using FleetPartition.Jobs.Messages;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace FleetPartition.Service.Tests.Api;

/// <summary>
/// Fields are filled and counted by reflection, so one that is added to either side and not mapped fails here.
/// </summary>
public sealed class MessageTests
{
    private int counter;

    [Fact]
    public void Every_field_of_a_problem_survives_the_model()
    {
        var problem = (Problem)Filled(Problem.Descriptor);
        problem.PreviousJobId = "";

        Assert.Equal(problem, problem.ToModel().ToMessage());
        AssertAllSet(problem.ToModel());
    }

    [Fact]
    public void Every_field_of_a_partition_survives_the_model()
    {
        var partition = (Partition)Filled(Partition.Descriptor);

        Assert.Equal(partition, partition.ToModel().ToMessage());
        AssertAllSet(partition.ToModel());
    }

    private static void AssertAllSet(object model)
    {
        if (model is IEnumerable items and not string)
            AssertAllSet(items.Cast<object>().First());
        else if (model.GetType().Assembly == typeof(Core.Problem).Assembly)
        {
            foreach (var property in model.GetType().GetProperties())
            {
                var value = property.GetValue(model);
                Assert.False(
                    value is null || (value is ValueType && value.Equals(Activator.CreateInstance(value.GetType()))),
                    $"{model.GetType().Name}.{property.Name} is not mapped"
                );
                AssertAllSet(value);
            }
        }
    }

    private IMessage Filled(MessageDescriptor type)
    {
        var message = type.Parser.ParseFrom([]);
        foreach (var field in type.Fields.InFieldNumberOrder())
        {
            if (!field.IsRepeated)
                field.Accessor.SetValue(message, ValueFor(field));
            for (var i = 0; field.IsRepeated && i < 2; i++)
                ((IList)field.Accessor.GetValue(message)).Add(ValueFor(field));
        }

        return message;
    }

    private object ValueFor(FieldDescriptor field) =>
        field.FieldType switch
        {
            FieldType.Message => Filled(field.MessageType),
            FieldType.Enum => Enum.ToObject(field.EnumType.ClrType, field.EnumType.Values[^1].Number),
            FieldType.String => $"text {++counter}",
            FieldType.Bool => true,
            FieldType.Int32 => ++counter,
            _ => ++counter + 0.5,
        };
}
