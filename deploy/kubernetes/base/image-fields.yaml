# Lets an overlay's "images" rename the job's image.
images:
  - kind: FlinkDeployment
    path: spec/image
