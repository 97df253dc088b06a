package notescaping.registry.decode;

import java.io.IOException;
import java.util.List;
import notescaping.solver.Answer;
import notescaping.solver.Outcome;
import notescaping.solver.read.ByteText;
import notescaping.solver.read.WireFormats;
import notescaping.solver.read.fast.CaseBuilder;
import notescaping.solver.read.fast.FieldRole;
import notescaping.solver.read.fast.NumberReader;
import notescaping.solver.rules.BuildingArrays;
import notescaping.solver.sweep.Sweep;
import org.jspecify.annotations.Nullable;

/**
 * Solves a valid case of Avro or Protobuf with no JSON in between. Like the fast JSON reader, it gives up on anything
 * unusual or invalid, and the value is then decoded in full. It is not thread-safe.
 */
public final class DirectSolver {
    final CaseBuilder building;

    private final NumberReader lists;
    private final Sweep sweep = new Sweep();

    /** Ends a direct reading. It has no stack trace, as every value of a topic may cause one. */
    static final class GiveUp extends IOException {
        private static final long serialVersionUID = 1L;

        @Override
        public synchronized Throwable fillInStackTrace() {
            return this;
        }
    }

    public DirectSolver(int maxSize) {
        this.building = new CaseBuilder(maxSize);
        this.lists = new NumberReader(building);
    }

    /** Returns null if it gives up. The value has Confluent's prefix. */
    public @Nullable Outcome solve(WriterSchema schema, byte[] value) {
        building.clear();
        try {
            schema.transcoder().readDirectly(value, WireFormats.CONFLUENT_PREFIX_BYTES, this);
        } catch (IOException forTheFullDecoder) {
            return null;
        }
        BuildingArrays read = building.build();
        return read == null ? null : new Outcome.Solved(List.of(new Answer(building.id(), sweep.solve(read))));
    }

    static void require(boolean usual) throws GiveUp {
        if (!usual) {
            throw new GiveUp();
        }
    }

    /** Reads a string that is the id, or that holds a list. */
    void readString(FieldRole role, byte[] bytes, int from, int length) throws GiveUp {
        if (role == FieldRole.ID) {
            building.id(CaseBuilder.idIn(bytes, from, length));
            require(building.id() != null);
        } else {
            require(lists.readList(role, new ByteText(ByteText.of(bytes).bytes(), from, from + length)));
        }
    }

    void readInteger(FieldRole role, long number) throws GiveUp {
        require(role == FieldRole.ID || role == FieldRole.FLOORS || role == FieldRole.ROOMS);
        if (role == FieldRole.ID) {
            building.id(Long.toString(number));
        } else {
            building.add(role, number);
        }
    }
}
