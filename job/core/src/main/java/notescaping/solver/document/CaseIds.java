package notescaping.solver.document;

import static java.util.Objects.requireNonNullElse;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import notescaping.solver.envelope.CasePointer;
import notescaping.solver.envelope.Envelope;
import notescaping.solver.read.ByteText;
import notescaping.solver.read.DocumentDecoder;
import notescaping.solver.read.InvalidDocumentException;
import notescaping.solver.read.json.JacksonReader;
import notescaping.solver.read.json.JsonFields;
import notescaping.solver.read.json.JsonString;
import notescaping.solver.read.json.JsonValue;
import notescaping.solver.read.json.Nesting;
import notescaping.solver.read.pasted.PasteCleaner;
import org.jspecify.annotations.Nullable;

/** Finds the ids of a document's cases without reading the cases, so it works on a document that was rejected. */
public final class CaseIds {
    /** They go on a dead letter, whose size they must not decide. */
    private static final int MOST_IDS = 100;

    private static final int MOST_CHARACTERS = 4096;

    private final Set<String> ids = new LinkedHashSet<>();
    private int characters;
    private int objects;

    private CaseIds() {}

    /** Returns those that can be read, in their order. */
    public static List<String> in(byte @Nullable [] document, CasePointer pointer) {
        CaseIds found = new CaseIds();
        try {
            if (document != null) {
                ByteText text = DocumentDecoder.decode(document);
                found.search(
                        text.isJson() ? text : requireNonNullElse(PasteCleaner.clean(text), text),
                        Nesting.NONE,
                        pointer);
            }
        } catch (InvalidDocumentException notText) {
            return List.of();
        }
        return List.copyOf(found.ids);
    }

    private boolean search(ByteText text, Nesting nesting, CasePointer pointer) {
        try {
            if (text.isJson() && pointer.isGiven()) {
                pointer.follow(text, nesting, this::search);
            } else if (text.isJson()) {
                JsonValue.forEachIn(text, nesting, this::search);
            }
        } catch (InvalidDocumentException brokenFromHere) {
            if (objects == 0 && !pointer.isGiven()) {
                add(JacksonReader.idOf(text));
            }
        }
        return true;
    }

    private void search(JsonValue value) {
        if (objects == MOST_IDS) {
            return;
        }
        if (value.isString()) {
            new JsonString(value).read((text, nesting) -> search(text, nesting, CasePointer.NONE));
        } else if (value.isArray()) {
            value.forEachElement(this::search);
        } else if (value.isObject()) {
            JsonFields fields = value.fields();
            if (fields.hasPartOfBuilding() || !unwrap(value, fields)) {
                objects++;
                value.read((text, nesting) -> add(JacksonReader.idOf(text)));
            }
        }
    }

    /** Returns whether the object only wraps others. An envelope's own id is no case's, even if it holds none. */
    private boolean unwrap(JsonValue object, JsonFields fields) {
        try {
            if (Envelope.open(object, fields, this::search)) {
                return true;
            }
        } catch (InvalidDocumentException holdsNoCase) {
            return true;
        }
        fields.only().ifPresent(this::search);
        return fields.only().isPresent();
    }

    private boolean add(@Nullable String id) {
        characters += id == null ? 0 : id.length();
        return id != null && characters <= MOST_CHARACTERS && ids.add(id);
    }
}
