asyncapi: 3.0.0
info:
  title: Not Escaping
  version: 1.3.0
  description: |
    Every committed record on the cases topic has exactly one outcome: a result for each of its cases, or one
    dead letter. Read the outputs with `isolation.level=read_committed`. All header values are UTF-8 text.
  license:
    name: Apache-2.0
defaultContentType: application/json
servers:
  local:
    host: localhost:9092
    protocol: kafka
    description: The broker of `escape up`.
channels:
  cases:
    address: escape-cases
    messages:
      jsonCases:
        $ref: '#/components/messages/jsonCases'
      contestText:
        $ref: '#/components/messages/contestText'
      part:
        $ref: '#/components/messages/part'
  results:
    address: escape-results
    messages:
      result:
        $ref: '#/components/messages/result'
      tombstone:
        $ref: '#/components/messages/tombstone'
  deadLetters:
    address: escape-dead-letters
    messages:
      deadLetter:
        $ref: '#/components/messages/deadLetter'
operations:
  readCases:
    action: receive
    channel:
      $ref: '#/channels/cases'
  writeResults:
    action: send
    channel:
      $ref: '#/channels/results'
  writeDeadLetters:
    action: send
    channel:
      $ref: '#/channels/deadLetters'
components:
  messages:
    jsonCases:
      summary: One case, an array of them, or one a line; also inside the envelopes of docs/formats.md. Records with one key in one partition are answered in order.
      headers:
        $ref: '#/components/schemas/caseHeaders'
      payload:
        oneOf:
          - $ref: './case.schema.json'
          - type: array
            minItems: 1
            items:
              $ref: './case.schema.json'
    contestText:
      summary: A count, then for each case its three sizes, its costs and its ladders, parted by white space.
      contentType: text/plain
      headers:
        $ref: '#/components/schemas/caseHeaders'
      payload:
        type: string
    part:
      summary: A slice of a document, cut at any bytes. All parts of an upload have the same key.
      contentType: application/octet-stream
      headers:
        $ref: '#/components/schemas/partHeaders'
      payload:
        type: string
        format: binary
    result:
      summary: One case's answer. The key is the input's, or else the id. The headers are the input's, less `escape.*` and those that describe its value.
      description: With --results-format, the payload is flat, and in Kafka Connect's JSON, in Avro (result.avsc) or in Protobuf (result.proto).
      headers:
        $ref: '#/components/schemas/resultHeaders'
      payload:
        $ref: './result.schema.json'
    tombstone:
      summary: Only with --changelog. The row of this key was deleted, or is invalid. Since 1.3.0.
      description: It has a result's headers, and a dead letter's escape.source.topic, .partition and .offset. For an invalid row it also has escape.error.code.
      payload:
        type: 'null'
    deadLetter:
      summary: A rejected record's key, value and headers, byte for byte, with headers added.
      contentType: application/octet-stream
      headers:
        $ref: '#/components/schemas/deadLetterHeaders'
      payload:
        type: [string, 'null']
        format: binary
  schemas:
    caseHeaders:
      type: object
      properties:
        escape.replays:
          description: How many times `dead-letters replay` has sent this record in again.
          type: string
          pattern: '^[1-9][0-9]*$'
        escape.copy.of:
          description: On a replayed or repaired record, the record that it stands in for, as topic-partition@offset.
          type: string
        escape.copy.parts:
          description: On a mended upload, the other parts that it stands in for, in the form of escape.source.parts. Since 1.3.0.
          type: string
    partHeaders:
      type: object
      required: [escape.upload, escape.part]
      properties:
        escape.upload:
          description: A token that is unique to this upload.
          type: string
          minLength: 1
        escape.part:
          description: This part's number and the total, such as 2/5. At most 1024 parts.
          type: string
          pattern: '^[0-9]+/[0-9]+$'
    resultHeaders:
      type: object
      properties:
        escape.source.log:
          description: A hash of the cluster's id, the cases topic's id and the record's leader epoch, such as 7fe3a1b2:4Jx0Zb7vQnS1y0m3kq9T2A:3. They tell a record from one at the same offset of a recreated or truncated topic. Absent on a Kafka without topic ids. Since 1.3.0.
          type: string
        escape.source.parts:
          description: On the last result of an upload, the partitions, offsets and leader epochs of its other parts, such as 0@5-9:3,1@3:0. Left out if it would not fit the topic. Since 1.3.0.
          type: string
    deadLetterHeaders:
      type: object
      required:
        - escape.error.code
        - escape.error.message
        - escape.source.topic
        - escape.source.partition
        - escape.source.offset
        - escape.source.timestamp
      properties:
        escape.error.code:
          type: string
          enum:
            - EMPTY
            - SYNTAX
            - UNSUPPORTED_FORMAT
            - MISSING_FIELD
            - COUNT_MISMATCH
            - OUT_OF_RANGE
            - LADDER_NOT_UPWARD
            - TOO_LARGE
            - INCOMPLETE
            - BAD_PART
            - INTERNAL
            - UNKNOWN_SCHEMA
            - NOT_A_ROW
        escape.error.message:
          description: One line that says where, what, and what was allowed.
          type: string
          maxLength: 500
        escape.error.position:
          description: The fault's line and column in the document, both from 1, if it has one place. Since 1.2.0.
          type: string
          pattern: '^[0-9]+:[0-9]+$'
        escape.case.id:
          description: The case's own id, if it could be read. It is repeated for a record of several cases. Since 1.3.0.
          type: string
        escape.error.max.size:
          description: With OUT_OF_RANGE, the --max-size that the job ran with. Since 1.2.0.
          type: string
          pattern: '^[0-9]+$'
        escape.source.topic:
          type: string
        escape.source.partition:
          type: string
          pattern: '^[0-9]+$'
        escape.source.offset:
          type: string
          pattern: '^[0-9]+$'
        escape.source.timestamp:
          description: The rejected record's own, in milliseconds since 1970.
          type: string
          pattern: '^-?[0-9]+$'
        escape.source.log:
          description: As on a result. Since 1.3.0.
          type: string
        escape.source.parts:
          description: On the last dead letter of an upload, the identical copies of its parts, listed as on a result. Since 1.3.0.
          type: string
        escape.dropped:
          description: Present if the key or headers were too large to read whole. How many of their bytes are missing. Since 1.3.0.
          type: string
          pattern: '^[0-9]+$'
        escape.truncated:
          description: Present if the letter was truncated to fit its topic. The full length of the value. Earlier releases wrote 2147483647 if it was too large to unpack.
          type: string
          pattern: '^[0-9]+$'
