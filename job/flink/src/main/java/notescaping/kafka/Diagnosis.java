package notescaping.kafka;

import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TimeoutException;

/** Turns the failures of Kafka's clients into messages that name the fix. */
public record Diagnosis(String bootstrapServers) {
    /** Waits for Kafka's answer, and throws what {@link #explain} makes of a failure. */
    public <T> T await(Future<T> answer) {
        try {
            return answer.get();
        } catch (ExecutionException e) {
            throw explain(e);
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }

    /** What went wrong with Kafka, and what to do about it. */
    public SetupException explain(Throwable failure) {
        Throwable cause = failure;
        while (!(cause instanceof ApiException) && cause.getCause() != null) {
            cause = cause.getCause();
        }
        String kafka = "Kafka at " + bootstrapServers;
        boolean unknownHost = cause instanceof ConfigException
                && String.valueOf(cause.getMessage()).startsWith("No resolvable");
        if (cause instanceof TimeoutException || unknownHost) {
            return new SetupException(
                    kafka + " is out of reach; check that it runs, --bootstrap-servers,"
                            + " and the security settings in --kafka-config",
                    true);
        }
        if (cause instanceof AuthenticationException) {
            return new SetupException(kafka + " and this client did not accept each other (" + cause.getMessage()
                    + "); check the credentials and the trust store in --kafka-config");
        }
        if (cause instanceof AuthorizationException) {
            return new SetupException(
                    kafka + " denied access (" + cause.getMessage() + "); grant the ACLs that docs/security.md lists");
        }
        return new SetupException("can't use " + kafka + ": " + cause.getClass().getSimpleName() + ": "
                + cause.getMessage() + "; check --bootstrap-servers, --kafka-config and -X");
    }
}
