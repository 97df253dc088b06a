package notescaping.kafka;

/**
 * Which topics stand under the three names. A topic that is deleted and made again has another id.
 *
 * @param cases the id of the cases topic; empty if there is none
 * @param partitions how many the cases topic has
 * @param outputs the ids of the output topics, each with its number of partitions; empty if one is missing
 */
public record TopicIds(String cases, int partitions, String outputs) {}
