package notescaping.kafka;

import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import javax.security.auth.login.LoginException;
import notescaping.setup.SetupException;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.security.JaasContext;

/** Turns the exceptions of Kafka's clients into messages that name the fix. */
public record KafkaErrors(String bootstrapServers) {
    /** Used in place of Kafka's own message, which quotes the password. */
    public static final String BAD_LOGIN =
            "sasl.jaas.config is missing or can't be parsed; its form is: LoginModule required username=\"...\" password=\"...\";"
                    + " If it comes from a config provider, check that the variable or file is there, in every process";

    /**
     * The message for brokers that can't list transactions. On those, a start could not abort what a crash left open.
     */
    public String tooOld() {
        return "Kafka at " + bootstrapServers
                + " does not list its transactions: it is older than 3.0, or a service that"
                + " lacks the request. Exactly-once delivery needs Kafka 3.0 or later; upgrade it, or pass --delivery"
                + " at-least-once";
    }

    /** Whether Kafka's ACLs are the cause. */
    public static boolean isDenied(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .anyMatch(AuthorizationException.class::isInstance);
    }

    /** Waits for the result. A failure is thrown as {@link #explain} describes it. */
    public <T> T await(Future<T> answer) {
        try {
            return answer.get();
        } catch (ExecutionException e) {
            throw explain(e);
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }

    /** Returns an exception that says what went wrong, and what to do about it. */
    public SetupException explain(Throwable failure) {
        Throwable cause = failure;
        while (!(cause instanceof ApiException) && cause.getCause() != null) {
            cause = cause.getCause();
        }
        if (Stream.of(cause.getStackTrace())
                .anyMatch(frame -> frame.getClassName().equals(JaasContext.class.getName()))) {
            return new SetupException(BAD_LOGIN); // Leave out the cause, which quotes the password.
        }
        if (cause instanceof LoginException
                || String.valueOf(cause.getMessage()).matches("(?s).*: Class \\S+ could not be found.*")) {
            return new SetupException(
                    "can't log in to Kafka (" + cause.getMessage()
                            + "); a class from a jar of its own needs that jar in ESCAPE_CLASSPATH,"
                            + " or for the job in Flink's usrlib folder or -C option",
                    failure);
        }
        String kafka = "Kafka at " + bootstrapServers;
        boolean unknownHost = cause instanceof ConfigException
                && String.valueOf(cause.getMessage()).startsWith("No resolvable");
        if (cause instanceof TimeoutException || unknownHost) {
            return new SetupException(
                    kafka + " is out of reach; check that it runs, --bootstrap-servers,"
                            + " and the security settings in --kafka-config",
                    failure,
                    true);
        }
        if (cause instanceof AuthenticationException) {
            return new SetupException(
                    kafka + " and this client could not authenticate each other (" + cause.getMessage()
                            + "); check the credentials and the trust store in --kafka-config. A running job keeps the login that it was submitted with, unless it has --reread-credentials",
                    failure);
        }
        if (cause instanceof AuthorizationException) {
            return new SetupException(
                    kafka + " denied access (" + cause.getMessage() + "); grant the ACLs that docs/security.md lists",
                    failure);
        }
        return new SetupException(
                "can't use " + kafka + ": " + cause.getClass().getSimpleName() + ": " + cause.getMessage()
                        + "; check --bootstrap-servers, --kafka-config and -X",
                failure);
    }
}
