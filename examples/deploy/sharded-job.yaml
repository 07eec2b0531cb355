# Eight pods each plan their shard of a dump, and one more saves the plans. You provide:
# - an image with rwb in it;
# - the secret `rwb`, with RWB_SITE, RWB_USERNAME and RWB_PASSWORD;
# - the claim `rwb-work`, which all pods can write to and which holds the dump and the pairs.
#
#   kubectl apply -f sharded-job.yaml
#   kubectl wait --for=condition=complete --timeout=12h job/rwb-plan
#   kubectl patch job/rwb-apply -p '{"spec": {"suspend": false}}'    # once you have reviewed the plans
apiVersion: batch/v1
kind: Job
metadata:
  name: rwb-plan
spec:
  completionMode: Indexed
  completions: 8
  parallelism: 8
  backoffLimitPerIndex: 2
  template:
    spec:
      restartPolicy: Never
      containers:
        - name: rwb
          image: registry.example.org/rwb
          workingDir: /work
          command:
            - sh
            - -c
            - >-
              exec rwb replace -pairsfile:pairs.txt -xml:dump.xml.zst
              -shard:$JOB_COMPLETION_INDEX/8 -plan:$JOB_COMPLETION_INDEX.plan
          envFrom:
            - secretRef: { name: rwb }
          volumeMounts:
            - { name: work, mountPath: /work }
      volumes:
        - name: work
          persistentVolumeClaim: { claimName: rwb-work }
---
apiVersion: batch/v1
kind: Job
metadata:
  name: rwb-apply
spec:
  suspend: true
  # What is saved already is skipped, so trying again is safe.
  backoffLimit: 2
  template:
    spec:
      restartPolicy: Never
      containers:
        - name: rwb
          image: registry.example.org/rwb
          workingDir: /work
          command: [sh, -c, exec rwb apply *.plan -always]
          env:
            - { name: RWB_STATE_DIR, value: /work/state }
          envFrom:
            - secretRef: { name: rwb }
          volumeMounts:
            - { name: work, mountPath: /work }
      volumes:
        - name: work
          persistentVolumeClaim: { claimName: rwb-work }
