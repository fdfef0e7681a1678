info:
  description: Post a supply network or a linear problem, poll its job, and fetch verified plans.
  title: Lanewise
  version: 0.2.0
security:
- key: []
- {}
paths:
  /v1/jobs:
    post:
      responses:
        '202':
          description: Accepted
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
      summary: Post a job
      tags:
      - jobs
      operationId: createJob
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Request'
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/Files'
      parameters:
      - name: Idempotency-Key
        in: header
        description: The same key with the same body gives the same job.
        schema:
          type: string
          maxLength: 255
    get:
      parameters:
      - in: query
        name: status
        schema:
          type: array
          items:
            $ref: '#/components/schemas/JobStatus'
        required: false
        explode: true
        style: form
      - in: query
        name: label
        description: As `key:value`. A job must have all that are given.
        schema:
          type: array
          items:
            type: string
            pattern: '(?s).*:'
        required: false
        explode: true
        style: form
      - in: query
        name: limit
        schema:
          type: integer
          default: 50
          minimum: 1
          maximum: 1000
        required: false
      - in: query
        name: cursor
        description: The `next` of the page before.
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: false
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/JobList'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '422':
          $ref: '#/components/responses/Error422'
        '503':
          $ref: '#/components/responses/Error503'
      summary: List jobs, newest first
      tags:
      - jobs
      operationId: listJobs
  /v1/jobs/{job_id}/variations:
    post:
      responses:
        '202':
          description: Accepted
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
      summary: Post one of a job's runs again, with changes
      description: The new job has no callback, and `variation_of` as its only label.
      tags:
      - jobs
      operationId: createVariation
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Variation'
      parameters:
      - name: Idempotency-Key
        in: header
        description: The same key with the same body gives the same job.
        schema:
          type: string
          maxLength: 255
    parameters:
    - in: path
      name: job_id
      required: true
      schema:
        type: string
        minLength: 1
  /v1/validate:
    post:
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Validation'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '503':
          $ref: '#/components/responses/Error503'
      summary: Check a request, and store nothing
      tags:
      - jobs
      operationId: validateRequest
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Request'
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/Files'
  /v1/template.xlsx:
    get:
      summary: Get a workbook to fill in
      tags:
      - jobs
      responses:
        '200':
          description: OK
          content:
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
            application/octet-stream:
              schema:
                type: string
                format: binary
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '503':
          $ref: '#/components/responses/Error503'
      operationId: getTemplate
  /v1/jobs/{job_id}:
    get:
      parameters:
      - in: query
        name: wait
        description: Holds the answer until the job ends, for at most 25 seconds.
        schema:
          type: number
          default: 0.0
          minimum: 0.0
        required: false
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '422':
          $ref: '#/components/responses/Error422'
        '503':
          $ref: '#/components/responses/Error503'
      summary: Get a job
      description: '`Retry-After` is set until it has ended.'
      tags:
      - jobs
      operationId: getJob
    parameters:
    - in: path
      name: job_id
      required: true
      schema:
        type: string
        minLength: 1
    delete:
      responses:
        '204':
          description: No Content
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '503':
          $ref: '#/components/responses/Error503'
      summary: Remove a job and its data, stopping it if it runs
      tags:
      - jobs
      operationId: deleteJob
  /v1/jobs/{job_id}/cancel:
    post:
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '503':
          $ref: '#/components/responses/Error503'
      summary: Stop a job, and keep the plans found
      description: A job that has ended stays as it is.
      tags:
      - jobs
      operationId: cancelJob
    parameters:
    - in: path
      name: job_id
      required: true
      schema:
        type: string
        minLength: 1
  /v1/jobs/{job_id}/result:
    get:
      parameters:
      - in: query
        name: partial
        description: Gives what there is so far.
        schema:
          type: boolean
          default: false
        required: false
      - in: query
        name: format
        schema:
          $ref: '#/components/schemas/ResultFormat'
          default: json
        required: false
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Result'
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '422':
          $ref: '#/components/responses/Error422'
        '503':
          $ref: '#/components/responses/Error503'
      summary: Get a job's runs and their solutions
      tags:
      - results
      operationId: getResult
    parameters:
    - in: path
      name: job_id
      required: true
      schema:
        type: string
        minLength: 1
  /v1/jobs/{job_id}/solutions/{solution_id}:
    get:
      parameters:
      - in: query
        name: format
        schema:
          $ref: '#/components/schemas/PlanFormat'
          default: json
        required: false
      - in: query
        name: table
        description: For CSV. `flows` or `variables` if absent.
        schema:
          $ref: '#/components/schemas/ExportedTable'
        required: false
      - in: query
        name: include
        description: Parts that are worked out when they are asked for.
        schema:
          type: array
          items:
            $ref: '#/components/schemas/PlanPart'
        required: false
        explode: true
        style: form
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Plan'
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
            text/csv:
              schema:
                type: string
                format: binary
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '422':
          $ref: '#/components/responses/Error422'
        '503':
          $ref: '#/components/responses/Error503'
      summary: Get one plan
      description: '`recommended` stands for the first run''s recommended plan, once that run has ended.'
      tags:
      - results
      operationId: getPlan
    parameters:
    - in: path
      name: job_id
      required: true
      schema:
        type: string
        minLength: 1
    - in: path
      name: solution_id
      required: true
      schema:
        type: string
        minLength: 1
  /v1/jobs/{job_id}/request:
    get:
      summary: Get the request, ready to post again
      tags:
      - results
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Request'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '503':
          $ref: '#/components/responses/Error503'
      operationId: getRequest
    parameters:
    - in: path
      name: job_id
      required: true
      schema:
        type: string
        minLength: 1
  /v1/jobs/{job_id}/log:
    get:
      parameters:
      - in: query
        name: offset
        description: Bytes to skip.
        schema:
          type: integer
          default: 0
          minimum: 0
        required: false
      responses:
        '200':
          description: The log, in ASCII.
          content:
            text/plain:
              schema:
                type: string
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '422':
          $ref: '#/components/responses/Error422'
        '503':
          $ref: '#/components/responses/Error503'
      summary: Get the job's log
      description: '`X-Next-Offset` is the `offset` at which to go on.'
      tags:
      - results
      operationId: getLog
    parameters:
    - in: path
      name: job_id
      required: true
      schema:
        type: string
        minLength: 1
  /v1/jobs/{job_id}/model:
    get:
      parameters:
      - in: query
        name: run
        description: Counted from 0.
        schema:
          type: integer
          default: 0
          minimum: 0
        required: false
      responses:
        '200':
          description: An MPS file.
          content:
            text/plain:
              schema:
                type: string
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '422':
          $ref: '#/components/responses/Error422'
        '503':
          $ref: '#/components/responses/Error503'
      summary: Get a run's crisp model as MPS, with the first objective
      tags:
      - results
      operationId: getModel
    parameters:
    - in: path
      name: job_id
      required: true
      schema:
        type: string
        minLength: 1
  /v1/jobs/{job_id}/solutions/{solution_id}/outline:
    get:
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Outline'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '503':
          $ref: '#/components/responses/Error503'
      summary: Get a plan without its tables
      tags:
      - browsing
      operationId: getOutline
    parameters:
    - in: path
      name: job_id
      required: true
      schema:
        type: string
        minLength: 1
    - in: path
      name: solution_id
      required: true
      schema:
        type: string
        minLength: 1
  /v1/jobs/{job_id}/solutions/{solution_id}/tables/{table}:
    get:
      parameters:
      - name: table
        in: path
        required: true
        schema:
          $ref: '#/components/schemas/PagedTable'
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/TablePage'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '422':
          $ref: '#/components/responses/Error422'
        '503':
          $ref: '#/components/responses/Error503'
      summary: Get a page of one of a plan's tables
      description: '`exceptions` lists what calls for attention, worst first.'
      tags:
      - browsing
      operationId: getTable
    parameters:
    - in: path
      name: job_id
      required: true
      schema:
        type: string
        minLength: 1
    - in: path
      name: solution_id
      required: true
      schema:
        type: string
        minLength: 1
    - in: path
      name: table
      required: true
      schema:
        type: string
        minLength: 1
  /v1/jobs/{job_id}/solutions/{solution_id}/timeline:
    get:
      parameters:
      - in: query
        name: site
        description: That of the first demand if absent.
        schema:
          type: string
        required: false
      - in: query
        name: product
        description: The first that the site demands or stores if absent.
        schema:
          type: string
        required: false
      - in: query
        name: scenario
        description: Under `hedge`. The first if absent.
        schema:
          type: string
        required: false
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Timeline'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '422':
          $ref: '#/components/responses/Error422'
        '503':
          $ref: '#/components/responses/Error503'
      summary: Get one product at one site, period by period
      tags:
      - browsing
      operationId: getTimeline
    parameters:
    - in: path
      name: job_id
      required: true
      schema:
        type: string
        minLength: 1
    - in: path
      name: solution_id
      required: true
      schema:
        type: string
        minLength: 1
  /v1/jobs/{job_id}/solutions/{solution_id}/diff:
    get:
      parameters:
      - in: query
        name: job
        description: The other plan's job. The same job if absent.
        schema:
          type: string
        required: false
      - in: query
        name: solution
        description: The other plan.
        schema:
          type: string
          default: recommended
        required: false
      - in: query
        name: limit
        description: Of each table's changes. All if absent.
        schema:
          type: integer
          minimum: 0
        required: false
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Difference'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '422':
          $ref: '#/components/responses/Error422'
        '503':
          $ref: '#/components/responses/Error503'
      summary: Get what this plan changes from another
      tags:
      - results
      operationId: getDifference
    parameters:
    - in: path
      name: job_id
      required: true
      schema:
        type: string
        minLength: 1
    - in: path
      name: solution_id
      required: true
      schema:
        type: string
        minLength: 1
  /healthz:
    get:
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Health'
        '403':
          $ref: '#/components/responses/Error403'
        '503':
          $ref: '#/components/responses/Error503'
      summary: Check that the API is alive
      tags:
      - health
      operationId: getHealth
      security: []
  /acceptz:
    get:
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Health'
        '403':
          $ref: '#/components/responses/Error403'
        '503':
          $ref: '#/components/responses/Error503'
      summary: Check that this API can accept a job
      description: It needs only a store that can be written to. This is the probe for a load balancer.
      tags:
      - health
      operationId: getAcceptance
      security: []
  /readyz:
    get:
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Health'
        '403':
          $ref: '#/components/responses/Error403'
        '503':
          $ref: '#/components/responses/Error503'
      summary: Check that the store, the broker and a worker all answer
      tags:
      - health
      operationId: getReadiness
      security: []
  /metrics:
    get:
      summary: Get figures for Prometheus
      tags:
      - health
      responses:
        '200':
          description: Prometheus's format.
          content:
            text/plain:
              schema:
                type: string
        '403':
          $ref: '#/components/responses/Error403'
        '503':
          $ref: '#/components/responses/Error503'
      operationId: getMetrics
      security: []
tags:
- name: jobs
  description: Post a problem, and follow its job.
- name: results
  description: Read a job's plans.
- name: browsing
  description: Filter, sum, page and compare a plan's tables.
- name: health
  description: Watch the service.
openapi: 3.1.0
components:
  schemas:
    PaginationMetadata:
      type: object
      properties:
        total:
          type: integer
          description: Total number of items.
        total_pages:
          type: integer
          description: Total number of pages.
        first_page:
          type: integer
          description: First available page number.
        last_page:
          type: integer
          description: Last available page number.
        page:
          type: integer
          description: Current page number.
        previous_page:
          type: integer
          description: Previous page number.
        next_page:
          type: integer
          description: Next page number.
      additionalProperties: false
    Geography:
      type: object
      properties:
        unit:
          anyOf:
          - $ref: '#/components/schemas/DistanceUnit'
          - type: 'null'
          description: Of all distances.
          default: km
        detour:
          type:
          - number
          - string
          - 'null'
          exclusiveMinimum: 0
          description: The factor from a great circle to a road.
          default: 1.0
      additionalProperties: false
    FuzzyNumber:
      anyOf:
      - type:
        - number
        - string
      - type: array
        items:
          type:
          - number
          - string
        minItems: 2
        maxItems: 4
      description: A number, an interval [a, d], a triangle [a, b, d] or a trapezoid [a, b, c, d].
    NetworkMetricsRow:
      type: object
      properties:
        id:
          type:
          - string
          - integer
          maxLength: 1000
          description: Gives the columns `unit_<id>` and `fixed_<id>`.
      additionalProperties: false
      required:
      - id
    NetworkProductsRow:
      type: object
      properties:
        id:
          type:
          - string
          - integer
          maxLength: 1000
          description: The product.
        name:
          type:
          - string
          - integer
          - 'null'
          maxLength: 1000
          description: For people to read.
        tags:
          anyOf:
          - type: array
            items:
              type:
              - string
              - integer
              maxLength: 1000
          - type:
            - string
            - integer
            maxLength: 1000
          - type: 'null'
          description: Names by which `rates` and `constraints` may choose it.
        volume:
          type:
          - number
          - string
          - 'null'
          minimum: 0
          description: The site capacity that one unit takes.
          default: 1.0
        weight:
          type:
          - number
          - string
          - 'null'
          minimum: 0
          description: Of one unit, for lanes that count by weight.
          default: 1.0
        whole_units:
          type:
          - boolean
          - 'null'
          description: What is bought, made, moved and delivered is a whole number, each demand and return rounds
            up, and a share holds to within one unit.
      additionalProperties: false
      required:
      - id
    NetworkGroupsRow:
      type: object
      properties:
        id:
          type:
          - string
          - integer
          maxLength: 1000
          description: The group.
        min_open:
          type:
          - integer
          - string
          - 'null'
          minimum: 0
          description: The fewest open sites.
        max_open:
          type:
          - integer
          - string
          - 'null'
          minimum: 0
          description: The most open sites.
      additionalProperties: false
      required:
      - id
    NetworkSitesRow:
      type: object
      properties:
        id:
          type:
          - string
          - integer
          maxLength: 1000
          description: The site.
        name:
          type:
          - string
          - integer
          - 'null'
          maxLength: 1000
          description: For people to read.
        tags:
          anyOf:
          - type: array
            items:
              type:
              - string
              - integer
              maxLength: 1000
          - type:
            - string
            - integer
            maxLength: 1000
          - type: 'null'
          description: Names by which `rates` and `constraints` may choose it.
        latitude:
          type:
          - number
          - string
          - 'null'
          minimum: -90
          maximum: 90
          description: In degrees.
        longitude:
          type:
          - number
          - string
          - 'null'
          minimum: -180
          maximum: 180
          description: In degrees.
        group:
          type:
          - string
          - integer
          - 'null'
          maxLength: 1000
          description: Its group, which also counts as a tag.
        status:
          anyOf:
          - $ref: '#/components/schemas/SiteStatus'
          - type: 'null'
          description: The plan decides for a candidate. Nothing enters, leaves, is made or is kept at a site that
            is not open.
          default: candidate
        capacity:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
          description: The most throughput in a period, by volume.
        throughput:
          anyOf:
          - $ref: '#/components/schemas/Throughput'
          - type: 'null'
          description: Which lane flows `capacity`, `idle_cost` and `unit_*` apply to.
          default: outbound
        idle_cost:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
          description: Cost of a unit of unused capacity in a period, while open.
        single_source:
          type:
          - boolean
          - 'null'
          description: All that it receives, over the horizon, comes from one origin.
        unit_cost:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
        unit_co2:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
        unit_time:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
        fixed_cost:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
        fixed_co2:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
        fixed_time:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
      additionalProperties:
        anyOf:
        - $ref: '#/components/schemas/FuzzyNumber'
        - type: 'null'
      required:
      - id
      description: Also takes `unit_<metric>` and `fixed_<metric>`.
    NetworkSiteOptionsRow:
      type: object
      properties:
        site:
          type:
          - string
          - integer
          maxLength: 1000
          description: The site.
        id:
          type:
          - string
          - integer
          maxLength: 1000
          description: The option.
        capacity:
          $ref: '#/components/schemas/FuzzyNumber'
          description: The site's capacity under this option.
        fixed_cost:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
        fixed_co2:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
        fixed_time:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
      additionalProperties:
        anyOf:
        - $ref: '#/components/schemas/FuzzyNumber'
        - type: 'null'
      required:
      - site
      - id
      - capacity
      description: Also takes `fixed_<metric>`.
    NetworkSuppliesRow:
      type: object
      properties:
        site:
          type:
          - string
          - integer
          maxLength: 1000
          description: The site.
        id:
          type:
          - string
          - integer
          - 'null'
          maxLength: 1000
          description: Names the row, in plans and in `alpha_by_row`.
        product:
          type:
          - string
          - integer
          - 'null'
          maxLength: 1000
          description: Required once any row names a product.
        period:
          type:
          - string
          - integer
          - 'null'
          maxLength: 1000
          description: Every period if absent.
        min_quantity:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
          description: The least taken in a period, while the site is open.
        max_quantity:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
          description: The most taken in a period.
        tolerance:
          type:
          - number
          - string
          - 'null'
          minimum: 0
          description: The maximum rises by (1 − α) times this.
        min_lot:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
          description: In a period it gives nothing, or at least this.
        multiple:
          type:
          - number
          - string
          - 'null'
          exclusiveMinimum: 0
          description: In a period it gives a whole number of these.
        unit_cost:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
        unit_co2:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
        unit_time:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
        fixed_cost:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
        fixed_co2:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
        fixed_time:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
      additionalProperties:
        anyOf:
        - $ref: '#/components/schemas/FuzzyNumber'
        - type: 'null'
      required:
      - site
      description: Also takes `unit_<metric>` and `fixed_<metric>`.
    NetworkDemandsRow:
      type: object
      properties:
        site:
          type:
          - string
          - integer
          maxLength: 1000
          description: The site.
        id:
          type:
          - string
          - integer
          - 'null'
          maxLength: 1000
          description: Names the row, in plans and in `alpha_by_row`.
        product:
          type:
          - string
          - integer
          - 'null'
          maxLength: 1000
          description: Required once any row names a product.
        period:
          type:
          - string
          - integer
          - 'null'
          maxLength: 1000
          description: Every period if absent.
        quantity:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
          description: Delivered exactly. Required, unless a price curve stands in for it.
        shortage_cost:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
          description: Lets less be delivered, at this cost a unit.
        tolerance:
          type:
          - number
          - string
          - 'null'
          minimum: 0
          description: Up to (1 − α) times this may go undelivered, at no cost.
        scale:
          type:
          - number
          - string
          - 'null'
          minimum: 0
          description: 'Price curve: the quantity is scale · price^−elasticity.'
        elasticity:
          type:
          - number
          - string
          - 'null'
          description: 'Price curve: its exponent.'
        price:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
          description: 'Price curve: taken corner by corner. It earns nothing.'
        backorder_cost:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
          description: Lets it be delivered late, within the horizon, at this cost for each unit and period.
        max_late_periods:
          type:
          - integer
          - string
          - 'null'
          minimum: 0
          description: How late it may be.
        revenue:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
          description: Earned for each unit delivered.
      additionalProperties: false
      required:
      - site
    NetworkLanesRow:
      type: object
      properties:
        origin:
          type:
          - string
          - integer
          maxLength: 1000
          description: Where it starts.
        destination:
          type:
          - string
          - integer
          maxLength: 1000
          description: Where it ends. At its origin, that is the plant's own market.
        mode:
          type:
          - string
          - integer
          - 'null'
          maxLength: 1000
          description: Tells apart the lanes between two sites.
        product:
          type:
          - string
          - integer
          - 'null'
          maxLength: 1000
          description: Any product if absent, and the bounds are then on their sum.
        period:
          type:
          - string
          - integer
          - 'null'
          maxLength: 1000
          description: The period of departure. Every period if absent.
        min_quantity:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
          description: The least lot.
        max_quantity:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
          description: The most in a period.
        lead_periods:
          type:
          - integer
          - string
          - 'null'
          minimum: 0
          description: Periods under way. Nothing may arrive after the horizon.
          default: 0
        basis:
          anyOf:
          - $ref: '#/components/schemas/Basis'
          - type: 'null'
          description: What its `unit_*`, its bounds and `vehicle_capacity` count.
          default: units
        vehicle_capacity:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
          description: Goods go in a whole number of vehicles of this size.
        unit_cost:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
        unit_co2:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
        unit_time:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
        fixed_cost:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
        fixed_co2:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
        fixed_time:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
      additionalProperties:
        anyOf:
        - $ref: '#/components/schemas/FuzzyNumber'
        - type: 'null'
      required:
      - origin
      - destination
      description: Also takes `unit_<metric>` and `fixed_<metric>`.
    NetworkDistancesRow:
      type: object
      properties:
        origin:
          type:
          - string
          - integer
          maxLength: 1000
          description: One site.
        destination:
          type:
          - string
          - integer
          maxLength: 1000
          description: The other.
        distance:
          type:
          - number
          - string
          minimum: 0
          description: In the unit of `geography`. No detour is added.
      additionalProperties: false
      required:
      - origin
      - destination
      - distance
    NetworkRatesRow:
      type: object
      properties:
        origin:
          type:
          - string
          - integer
          maxLength: 1000
          description: A site's id, or a tag.
        destination:
          type:
          - string
          - integer
          maxLength: 1000
          description: A site's id, or a tag.
        product:
          type:
          - string
          - integer
          - 'null'
          maxLength: 1000
          description: A product's id, or a tag, which makes a lane for each product.
        min_distance:
          type:
          - number
          - string
          - 'null'
          minimum: 0
          description: Only pairs that lie farther apart than this.
        max_distance:
          type:
          - number
          - string
          - 'null'
          minimum: 0
          description: Only pairs that lie at most this far apart.
        nearest:
          type:
          - integer
          - string
          - 'null'
          minimum: 1
          description: Of those, only so many origins for each destination. Ties go to the site listed first.
        mode:
          type:
          - string
          - integer
          - 'null'
          maxLength: 1000
          description: Tells apart the lanes between two sites.
        period:
          type:
          - string
          - integer
          - 'null'
          maxLength: 1000
          description: The period of departure. Every period if absent.
        min_quantity:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
          description: The least lot.
        max_quantity:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
          description: The most in a period.
        lead_periods:
          type:
          - integer
          - string
          - 'null'
          minimum: 0
          description: Periods under way. Nothing may arrive after the horizon.
          default: 0
        basis:
          anyOf:
          - $ref: '#/components/schemas/Basis'
          - type: 'null'
          description: What its `unit_*`, its bounds and `vehicle_capacity` count.
          default: units
        vehicle_capacity:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
          description: Goods go in a whole number of vehicles of this size.
        unit_cost:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
        unit_co2:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
        unit_time:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
        fixed_cost:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
        fixed_co2:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
        fixed_time:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
        unit_cost_per_distance:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
        unit_co2_per_distance:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
        unit_time_per_distance:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
        fixed_cost_per_distance:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
        fixed_co2_per_distance:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
        fixed_time_per_distance:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
      additionalProperties:
        anyOf:
        - $ref: '#/components/schemas/FuzzyNumber'
        - type: 'null'
      required:
      - origin
      - destination
      description: Also takes `unit_<metric>` and `fixed_<metric>` and `unit_<metric>_per_distance` and `fixed_<metric>_per_distance`.
    NetworkRecipesRow:
      type: object
      properties:
        recipe:
          type:
          - string
          - integer
          maxLength: 1000
          description: The recipe.
        product:
          type:
          - string
          - integer
          maxLength: 1000
          description: The ingredient or output.
        consumes:
          type:
          - number
          - string
          - 'null'
          exclusiveMinimum: 0
          description: Units used by one run. Give this or `produces`.
        produces:
          type:
          - number
          - string
          - 'null'
          exclusiveMinimum: 0
          description: Units made by one run.
      additionalProperties: false
      required:
      - recipe
      - product
    NetworkMachinesRow:
      type: object
      properties:
        site:
          type:
          - string
          - integer
          maxLength: 1000
          description: The site.
        id:
          type:
          - string
          - integer
          maxLength: 1000
          description: The machine.
        hours:
          $ref: '#/components/schemas/FuzzyNumber'
          description: What one machine offers in a period.
        installed:
          type:
          - integer
          - string
          - 'null'
          minimum: 0
          description: Machines that are there already, at no charge.
          default: 0
        max_count:
          type:
          - integer
          - string
          - 'null'
          minimum: 0
          description: The most machines, the installed ones included.
        overtime_hours:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
          description: What one machine may offer in a period beyond `hours`.
        overtime_cost:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
          description: The cost of such an hour.
        fixed_cost:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
        fixed_co2:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
        fixed_time:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
      additionalProperties:
        anyOf:
        - $ref: '#/components/schemas/FuzzyNumber'
        - type: 'null'
      required:
      - site
      - id
      - hours
      description: Also takes `fixed_<metric>`.
    NetworkProcessesRow:
      type: object
      properties:
        site:
          type:
          - string
          - integer
          maxLength: 1000
          description: The site.
        recipe:
          type:
          - string
          - integer
          maxLength: 1000
          description: The recipe.
        id:
          type:
          - string
          - integer
          - 'null'
          maxLength: 1000
          description: Names the row, in plans and in `alpha_by_row`.
        period:
          type:
          - string
          - integer
          - 'null'
          maxLength: 1000
          description: Every period if absent.
        machine:
          type:
          - string
          - integer
          - 'null'
          maxLength: 1000
          description: The machine of this site that it runs on.
        hours:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
          description: The machine's hours that one run takes.
        setup_hours:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
          description: The machine's hours that a set-up takes, in each period of use.
        min_quantity:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
          description: 'The fewest runs in a period in which it can start, while the site is open: a firm order.'
        max_quantity:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
          description: The most runs in a period.
        min_lot:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
          description: In a period it gives nothing, or at least this.
        multiple:
          type:
          - number
          - string
          - 'null'
          exclusiveMinimum: 0
          description: In a period it gives a whole number of these.
        lead_periods:
          type:
          - integer
          - string
          - 'null'
          minimum: 0
          description: Outputs appear this long after ingredients and hours are taken, and within the horizon.
          default: 0
        share:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
          description: Of all that the site's processes consume of the recipe's one ingredient in a period, this
            process takes that fraction.
        unit_cost:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
        unit_co2:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
        unit_time:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
        fixed_cost:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
        fixed_co2:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
        fixed_time:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
      additionalProperties:
        anyOf:
        - $ref: '#/components/schemas/FuzzyNumber'
        - type: 'null'
      required:
      - site
      - recipe
      description: Also takes `unit_<metric>` and `fixed_<metric>`.
    NetworkRoutingsRow:
      type: object
      properties:
        site:
          type:
          - string
          - integer
          maxLength: 1000
          description: The site.
        recipe:
          type:
          - string
          - integer
          maxLength: 1000
          description: The recipe.
        machine:
          type:
          - string
          - integer
          maxLength: 1000
          description: A machine of this site.
        hours:
          $ref: '#/components/schemas/FuzzyNumber'
          description: Its hours that one run takes.
        setup_hours:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
          description: Its hours that a set-up takes, in each period of use.
      additionalProperties: false
      required:
      - site
      - recipe
      - machine
      - hours
    NetworkCalendarRow:
      type: object
      properties:
        site:
          type:
          - string
          - integer
          maxLength: 1000
          description: The site.
        machine:
          type:
          - string
          - integer
          - 'null'
          maxLength: 1000
          description: Without one, the row is about the site's capacity.
        period:
          type:
          - string
          - integer
          maxLength: 1000
          description: The period.
        availability:
          type:
          - number
          - string
          minimum: 0
          description: A factor on the machine's hours and overtime, or on the capacity. 0 is a shutdown.
      additionalProperties: false
      required:
      - site
      - period
      - availability
    NetworkReturnsRow:
      type: object
      properties:
        site:
          type:
          - string
          - integer
          maxLength: 1000
          description: The site.
        product:
          type:
          - string
          - integer
          maxLength: 1000
          description: The product delivered.
        returned_as:
          type:
          - string
          - integer
          maxLength: 1000
          description: The product that appears at the site.
        rate:
          $ref: '#/components/schemas/FuzzyNumber'
          description: Units returned for each unit delivered.
        lag:
          type:
          - integer
          - string
          - 'null'
          minimum: 0
          description: Periods from delivery to return.
          default: 0
      additionalProperties: false
      required:
      - site
      - product
      - returned_as
      - rate
    NetworkOutletsRow:
      type: object
      properties:
        site:
          type:
          - string
          - integer
          maxLength: 1000
          description: The site.
        id:
          type:
          - string
          - integer
          - 'null'
          maxLength: 1000
          description: Names the row, in plans and in `alpha_by_row`.
        product:
          type:
          - string
          - integer
          - 'null'
          maxLength: 1000
          description: Required once any row names a product.
        period:
          type:
          - string
          - integer
          - 'null'
          maxLength: 1000
          description: Every period if absent.
        max_quantity:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
          description: The most taken in a period.
        price:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
          description: Subtracted from `cost` for each unit.
        unit_cost:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
        unit_co2:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
        unit_time:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
      additionalProperties:
        anyOf:
        - $ref: '#/components/schemas/FuzzyNumber'
        - type: 'null'
      required:
      - site
      description: Also takes `unit_<metric>`.
    NetworkStorageRow:
      type: object
      properties:
        site:
          type:
          - string
          - integer
          maxLength: 1000
          description: The site.
        product:
          type:
          - string
          - integer
          - 'null'
          maxLength: 1000
          description: Required once any row names a product.
        initial:
          type:
          - number
          - string
          - 'null'
          minimum: 0
          description: Stock before the first period.
          default: 0.0
        min_quantity:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
          description: The least stock, while the site is open.
        max_quantity:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
          description: The most stock.
        final:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
          description: The least stock after the last period, while the site is open.
        safety_stock:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
          description: The stock to aim for, while the site is open.
        safety_cost:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
          description: For each unit below it at a period's end.
        unit_cost:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
        unit_co2:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
        unit_time:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
      additionalProperties:
        anyOf:
        - $ref: '#/components/schemas/FuzzyNumber'
        - type: 'null'
      required:
      - site
      description: Also takes `unit_<metric>`.
    NetworkConstraintsRow:
      type: object
      properties:
        of:
          $ref: '#/components/schemas/Summed'
          description: What is summed. `open_sites` counts sites, and makes each a decision. `sources` counts the
            origins of flows, and takes only `max`.
        id:
          type:
          - string
          - integer
          - 'null'
          maxLength: 1000
          description: Names it in plans and diagnoses.
        site:
          type:
          - string
          - integer
          - 'null'
          maxLength: 1000
          description: An id or a tag. Not for flows and sources.
        origin:
          type:
          - string
          - integer
          - 'null'
          maxLength: 1000
          description: An id or a tag.
        destination:
          type:
          - string
          - integer
          - 'null'
          maxLength: 1000
          description: An id or a tag.
        product:
          type:
          - string
          - integer
          - 'null'
          maxLength: 1000
          description: An id or a tag.
        mode:
          type:
          - string
          - integer
          - 'null'
          maxLength: 1000
          description: Only flows of this mode.
        recipe:
          type:
          - string
          - integer
          - 'null'
          maxLength: 1000
          description: Only processes of this recipe.
        max_distance:
          type:
          - number
          - string
          - 'null'
          minimum: 0
          description: Only flows that go at most this far.
        period:
          type:
          - string
          - integer
          - 'null'
          maxLength: 1000
          description: It holds in each period if absent. Flows count by departure.
        horizon:
          type:
          - boolean
          - 'null'
          description: It holds for the sum of all periods.
        each:
          anyOf:
          - type: array
            items:
              $ref: '#/components/schemas/SummedFor'
          - type:
            - string
            - integer
            maxLength: 1000
          - type: 'null'
          description: It holds for each id, or combination, that these columns name.
        basis:
          anyOf:
          - $ref: '#/components/schemas/Basis'
          - type: 'null'
          description: What is counted.
          default: units
        min:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
          description: The least sum. On one site, it holds only while that is open.
        max:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
          description: The greatest sum.
        min_share:
          type:
          - number
          - string
          - 'null'
          minimum: 0
          maximum: 1
          description: The least share of the whole.
        max_share:
          type:
          - number
          - string
          - 'null'
          minimum: 0
          maximum: 1
          description: The greatest share.
        max_mean_distance:
          type:
          - number
          - string
          - 'null'
          minimum: 0
          description: Of the chosen flows, weighted by quantity.
        penalty:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
          description: 'Makes it soft: the cost of each unit, or unit × distance, by which it is missed.'
      additionalProperties: false
      required:
      - of
    Network:
      type: object
      properties:
        type:
          type: string
          enum:
          - network
        periods:
          type:
          - array
          - 'null'
          items:
            type:
            - string
            - integer
            maxLength: 1000
          description: Ids, in order. One if absent.
        geography:
          anyOf:
          - $ref: '#/components/schemas/Geography'
          - type: 'null'
          description: How distances are measured.
        metrics:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/NetworkMetricsRow'
          description: Metrics of your own, beside `cost`, `co2`, `time` and `shortage`.
        products:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/NetworkProductsRow'
          description: What flows. Without this table, the products are whatever other rows name.
        groups:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/NetworkGroupsRow'
          description: Bounds on how many of a group's sites are open.
        sites:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/NetworkSitesRow'
          description: Plants, depots and customers. Without this table, the sites are whatever other rows name.
            With it, a site need not be listed if it has a lane, and also a demand, a supply or an outlet. `fixed_*`
            is charged once if the site is open, and `unit_*` on its throughput.
        site_options:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/NetworkSiteOptionsRow'
          description: Sizes to choose from. An open site takes exactly one, and has no `capacity` of its own.
        supplies:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/NetworkSuppliesRow'
          description: Where goods enter. Several rows at one site are separate sources, such as price tiers. `fixed_*`
            is charged in each period of use.
        demands:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/NetworkDemandsRow'
          description: What must be delivered. Rows add up, like order lines.
        lanes:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/NetworkLanesRow'
          description: Ways to ship. A lane carries nothing, or from `min_quantity` to `max_quantity`. `fixed_*`
            is charged in each period of use, or for each vehicle.
        distances:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/NetworkDistancesRow'
          description: In place of the great circle. A row holds both ways, unless the way back has its own.
        rates:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/NetworkRatesRow'
          description: Each makes lanes, from each origin to each other destination. A row of `lanes` replaces all
            that they would make for its origin, destination and mode.
        recipes:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/NetworkRecipesRow'
          description: 'One row for each ingredient or output of a run: production, inspection, disassembly, repair.'
        machines:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/NetworkMachinesRow'
          description: Technologies. The plan buys a whole number of each for the horizon, at `fixed_*` apiece.
        processes:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/NetworkProcessesRow'
          description: A site can run a recipe. `unit_*` is charged for each run, and `fixed_*` in each period of
            use. Two rows for one recipe are alternatives.
        routings:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/NetworkRoutingsRow'
          description: Further machines that every process of a site and recipe takes too.
        calendar:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/NetworkCalendarRow'
          description: Holidays, maintenance and extra shifts.
        returns:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/NetworkReturnsRow'
          description: What comes back from deliveries, and must go somewhere. What falls after the horizon is dropped.
        outlets:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/NetworkOutletsRow'
          description: 'Where goods may leave: scrap buyers, recyclers, landfill.'
        storage:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/NetworkStorageRow'
          description: Stock at each period's end. Without a row, nothing is carried over.
        constraints:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/NetworkConstraintsRow'
          description: 'Business rules: bounds on a sum of the plan''s quantities.'
      additionalProperties: false
      required:
      - type
    LinearVariablesRow:
      type: object
      properties:
        id:
          type:
          - string
          - integer
          maxLength: 1000
          description: The variable.
        kind:
          anyOf:
          - $ref: '#/components/schemas/VariableKind'
          - type: 'null'
          description: Its values.
          default: continuous
        min:
          type:
          - number
          - string
          - 'null'
          description: Its least value, or "-inf" for none.
          default: 0.0
        max:
          type:
          - number
          - string
          - 'null'
          description: Its greatest value.
      additionalProperties: false
      required:
      - id
    LinearConstraintsRow:
      type: object
      properties:
        id:
          type:
          - string
          - integer
          maxLength: 1000
          description: The constraint.
        terms:
          $ref: '#/components/schemas/ValuesByName'
          description: '`{variable: coefficient}`. A coefficient may be fuzzy.'
        sense:
          $ref: '#/components/schemas/Comparison'
          description: How the terms' sum compares with `rhs`.
        rhs:
          $ref: '#/components/schemas/FuzzyNumber'
          description: The right-hand side.
        tolerance:
          type:
          - number
          - string
          - 'null'
          minimum: 0
          description: The constraint loosens by (1 − α) times this.
      additionalProperties: false
      required:
      - id
      - terms
      - sense
      - rhs
    LinearMetricsRow:
      type: object
      properties:
        id:
          type:
          - string
          - integer
          maxLength: 1000
          description: The metric.
        terms:
          $ref: '#/components/schemas/ValuesByName'
          description: '`{variable: coefficient}`. A coefficient may be fuzzy.'
        constant:
          anyOf:
          - $ref: '#/components/schemas/FuzzyNumber'
          - type: 'null'
          description: Added to the terms' sum.
      additionalProperties: false
      required:
      - id
      - terms
    Linear:
      type: object
      properties:
        type:
          type: string
          enum:
          - linear
        variables:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/LinearVariablesRow'
          description: The decisions.
        constraints:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/LinearConstraintsRow'
          description: What the variables must meet.
        metrics:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/LinearMetricsRow'
          description: What objectives and limits refer to.
      additionalProperties: false
      required:
      - type
    Objective:
      type: object
      properties:
        metric:
          type:
          - string
          - integer
          maxLength: 1000
        sense:
          anyOf:
          - $ref: '#/components/schemas/Sense'
          - type: 'null'
          default: min
        weight:
          type:
          - number
          - string
          - 'null'
          exclusiveMinimum: 0
          description: Its weight in a compromise. Not normalized.
          default: 1.0
        slack:
          type:
          - number
          - string
          - 'null'
          minimum: 0
          description: In `lexicographic`, later objectives may worsen it by this fraction of its optimum's magnitude.
          default: 0.0
      additionalProperties: false
      required:
      - metric
    Limit:
      type: object
      properties:
        metric:
          type:
          - string
          - integer
          maxLength: 1000
        min:
          type:
          - number
          - string
          - 'null'
        max:
          type:
          - number
          - string
          - 'null'
      additionalProperties: false
      required:
      - metric
    Uncertainty:
      type: object
      properties:
        alpha:
          anyOf:
          - type:
            - number
            - string
            minimum: 0
            maximum: 1
          - type: array
            items:
              type:
              - number
              - string
              minimum: 0
              maximum: 1
          - type: 'null'
          description: A level, or a list of them. 1 is the most cautious; 0.5 if absent.
        alpha_by_row:
          anyOf:
          - $ref: '#/components/schemas/GivenValuesByName'
          - type: 'null'
          description: Levels for the tolerances of rows, by their id. Every combination is run.
        ranking:
          anyOf:
          - $ref: '#/components/schemas/Ranking'
          - type: 'null'
          description: How a metric's fuzzy coefficients are made crisp.
          default: expected_value
        unordered:
          anyOf:
          - $ref: '#/components/schemas/UnorderedCorners'
          - type: 'null'
          description: What to do with a fuzzy number whose corners are out of order.
          default: reject
      additionalProperties: false
    Lexicographic:
      type: object
      properties:
        type:
          type: string
          enum:
          - lexicographic
          description: 'One plan: each objective in turn, within the slack of those before it.'
      additionalProperties: false
      required:
      - type
    EpsilonConstraint:
      type: object
      properties:
        type:
          type: string
          enum:
          - epsilon_constraint
          description: 'A front: the first objective, under bounds on the others.'
        points:
          type:
          - integer
          - string
          - 'null'
          minimum: 2
          description: Evenly spaced bounds on each later objective, or "all" for every efficient point.
          default: 10
        step:
          anyOf:
          - type:
            - number
            - string
            exclusiveMinimum: 0
          - $ref: '#/components/schemas/NumbersByName'
          - type: 'null'
          description: The resolution of "all". It is 1 where the coefficients are all whole, and else required.
      additionalProperties: false
      required:
      - type
    Compromise:
      type: object
      properties:
        type:
          type: string
          enum:
          - compromise
          description: One plan, nearest the ideal.
        p:
          anyOf:
          - const: 1
          - const: 2
          - const: inf
          - type: 'null'
          description: The norm. "inf" is max-min.
          default: 1
        anti_ideal:
          anyOf:
          - $ref: '#/components/schemas/AntiIdeal'
          - type: 'null'
          description: '`worst` optimizes each objective the wrong way.'
          default: payoff
        reference_alpha:
          type:
          - number
          - string
          - 'null'
          minimum: 0
          maximum: 1
          description: Takes ideal and anti-ideal at this level for all runs.
      additionalProperties: false
      required:
      - type
    TwoPhase:
      type: object
      properties:
        type:
          type: string
          enum:
          - two_phase
          description: The optimum, then the plan that best satisfies the flexible rows.
        objective_tolerance:
          type:
          - number
          - string
          minimum: 0
          description: The most that the objective may worsen.
      additionalProperties: false
      required:
      - type
      - objective_tolerance
    DifferentialEvolution:
      type: object
      properties:
        type:
          type: string
          enum:
          - differential_evolution
          description: An approximate front, for networks too large to prove. Every plan is feasible.
        population:
          type:
          - integer
          - string
          - 'null'
          minimum: 4
          maximum: 1000
          description: If absent, 100, or fewer where the time limit needs it.
        f:
          type:
          - number
          - string
          - 'null'
          exclusiveMinimum: 0
          maximum: 2
          description: The weight of a difference.
          default: 0.3
        cr:
          type:
          - number
          - string
          - 'null'
          minimum: 0
          maximum: 1
          description: The rate of crossover.
          default: 0.8
        generations:
          type:
          - integer
          - string
          - 'null'
          minimum: 0
          description: If absent, until the time limit, or until the front stops changing.
        seed:
          type:
          - integer
          - string
          - 'null'
          minimum: 0
          description: The same seed and `generations` give the same front.
          default: 0
      additionalProperties: false
      required:
      - type
    Solver:
      type: object
      properties:
        name:
          anyOf:
          - $ref: '#/components/schemas/SolverName'
          - type: 'null'
          description: '`auto` takes each solver where it does better. With a name, the other only gives a second
            word.'
          default: auto
        time_limit:
          type:
          - number
          - string
          - 'null'
          exclusiveMinimum: 0
          description: Wall seconds for each run.
          default: 600.0
        gap:
          type:
          - number
          - string
          - 'null'
          minimum: 0
          maximum: 1
          description: 'The relative gap that counts as proof. If absent, 1e-4, or 0 for "points": "all".'
      additionalProperties: false
    Change:
      type: object
      properties:
        table:
          type:
          - string
          - integer
          maxLength: 1000
          description: One of the problem's tables.
        where:
          anyOf:
          - $ref: '#/components/schemas/GivenGivenValuesByName'
          - type: 'null'
          description: The rows that have all these values. Every row if absent.
        row:
          type:
          - integer
          - string
          - 'null'
          minimum: 0
          description: Only the row at this place in the request's table, counted from 0.
        set:
          anyOf:
          - $ref: '#/components/schemas/GivenGivenValuesByName'
          - type: 'null'
          description: New values. Null empties a cell.
        scale:
          anyOf:
          - $ref: '#/components/schemas/GivenNumbersByName'
          - type: 'null'
          description: Factors.
        remove:
          type:
          - boolean
          - 'null'
          description: Takes the rows out.
      additionalProperties: false
      required:
      - table
    Scenario:
      type: object
      properties:
        name:
          type:
          - string
          - integer
          maxLength: 1000
          description: Names its runs.
        changes:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/Change'
          description: Made in order. Without any, it is the base.
        probability:
          type:
          - number
          - string
          - 'null'
          minimum: 0
          maximum: 1
          description: For `hedge`. All are equal if none has one, and else they must total 1.
      additionalProperties: false
      required:
      - name
    StartFrom:
      type: object
      properties:
        job:
          type:
          - string
          - integer
          maxLength: 1000
          description: An earlier job's id.
        solution:
          type:
          - string
          - integer
          - 'null'
          maxLength: 1000
          description: One of its solutions.
          default: recommended
        keep_design:
          type:
          - boolean
          - 'null'
          description: Holds its open sites, options and machines. New sites are free, and a `status` overrides
            it.
          default: false
      additionalProperties: false
      required:
      - job
    StressTest:
      type: object
      properties:
        samples:
          type:
          - integer
          - string
          - 'null'
          minimum: 1
          maximum: 10000
          description: How often the fuzzy numbers are drawn.
          default: 200
        seed:
          type:
          - integer
          - string
          - 'null'
          minimum: 0
          description: The same seed gives the same samples.
          default: 0
        correlation:
          type:
          - number
          - string
          - 'null'
          minimum: 0
          maximum: 1
          description: Between any two demands, in a Gaussian copula.
          default: 0.0
        plans:
          anyOf:
          - $ref: '#/components/schemas/StressedPlans'
          - type: 'null'
          description: Of each run.
          default: recommended
      additionalProperties: false
    Hedge:
      type: object
      properties:
        tail:
          type:
          - number
          - string
          - 'null'
          exclusiveMinimum: 0
          maximum: 1
          description: '`tail_<metric>` is the mean over this worst part of the probability.'
          default: 0.1
      additionalProperties: false
    Matrix:
      type: object
      properties:
        rows:
          type:
          - string
          - integer
          - 'null'
          maxLength: 1000
          description: The table's column that the labels of the rows fill, such as `origin`.
        columns:
          type:
          - string
          - integer
          - 'null'
          maxLength: 1000
          description: The one that the headers fill, such as `destination`.
        values:
          type:
          - string
          - integer
          - 'null'
          maxLength: 1000
          description: The one that the cells fill, such as `unit_cost`. `+unit_cost` adds to it.
        constants:
          anyOf:
          - $ref: '#/components/schemas/TextsByName'
          - type: 'null'
          description: 'What holds for the whole matrix, such as {"mode": "rail"}.'
      additionalProperties: false
    Files:
      type: object
      description: Any other part is a table under your own name, or a setting such as `strict`.
      properties:
        request:
          type: string
          format: binary
          description: JSON, with any of a request's keys.
        workbook:
          type: string
          format: binary
          description: An .xlsx, .xlsm, .xlsb, .xls or .ods file.
        spare_workbook:
          type: string
          format: binary
          description: Read only if its file's name is a table that the CSV parts lack.
        archive:
          type: string
          format: binary
          description: A zip of tables and workbooks.
        model:
          type: string
          format: binary
          description: MPS or LP.
        periods:
          type: string
          format: binary
          description: CSV, or a workbook with one sheet.
        metrics:
          type: string
          format: binary
          description: CSV, or a workbook with one sheet.
        products:
          type: string
          format: binary
          description: CSV, or a workbook with one sheet.
        groups:
          type: string
          format: binary
          description: CSV, or a workbook with one sheet.
        sites:
          type: string
          format: binary
          description: CSV, or a workbook with one sheet.
        site_options:
          type: string
          format: binary
          description: CSV, or a workbook with one sheet.
        supplies:
          type: string
          format: binary
          description: CSV, or a workbook with one sheet.
        demands:
          type: string
          format: binary
          description: CSV, or a workbook with one sheet.
        lanes:
          type: string
          format: binary
          description: CSV, or a workbook with one sheet.
        distances:
          type: string
          format: binary
          description: CSV, or a workbook with one sheet.
        rates:
          type: string
          format: binary
          description: CSV, or a workbook with one sheet.
        recipes:
          type: string
          format: binary
          description: CSV, or a workbook with one sheet.
        machines:
          type: string
          format: binary
          description: CSV, or a workbook with one sheet.
        processes:
          type: string
          format: binary
          description: CSV, or a workbook with one sheet.
        routings:
          type: string
          format: binary
          description: CSV, or a workbook with one sheet.
        calendar:
          type: string
          format: binary
          description: CSV, or a workbook with one sheet.
        returns:
          type: string
          format: binary
          description: CSV, or a workbook with one sheet.
        outlets:
          type: string
          format: binary
          description: CSV, or a workbook with one sheet.
        storage:
          type: string
          format: binary
          description: CSV, or a workbook with one sheet.
        constraints:
          type: string
          format: binary
          description: CSV, or a workbook with one sheet.
        variables:
          type: string
          format: binary
          description: CSV, or a workbook with one sheet.
        objectives:
          type: string
          format: binary
          description: CSV, or a workbook with one sheet.
        limits:
          type: string
          format: binary
          description: CSV, or a workbook with one sheet.
        scenarios:
          type: string
          format: binary
          description: CSV, or a workbook with one sheet.
        settings:
          type: string
          format: binary
          description: CSV, or a workbook with one sheet.
    Request:
      type: object
      properties:
        name:
          type:
          - string
          - integer
          - 'null'
          maxLength: 1000
          description: For people to read.
        labels:
          anyOf:
          - $ref: '#/components/schemas/TextsByName'
          - type: 'null'
          description: Your own keys and values, to find the job by.
        problem:
          oneOf:
          - $ref: '#/components/schemas/Network'
          - $ref: '#/components/schemas/Linear'
          description: What to plan.
        objectives:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/Objective'
          description: In order of rank. If absent, `cost` is minimized, or a linear problem's only metric.
        limits:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/Limit'
          description: Hard bounds on metrics' ranked values.
        uncertainty:
          anyOf:
          - $ref: '#/components/schemas/Uncertainty'
          - type: 'null'
        method:
          oneOf:
          - $ref: '#/components/schemas/Lexicographic'
          - $ref: '#/components/schemas/EpsilonConstraint'
          - $ref: '#/components/schemas/Compromise'
          - $ref: '#/components/schemas/TwoPhase'
          - $ref: '#/components/schemas/DifferentialEvolution'
          - type: 'null'
          description: If absent, `lexicographic` for one objective, else `epsilon_constraint`.
        solver:
          anyOf:
          - $ref: '#/components/schemas/Solver'
          - type: 'null'
        scenarios:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/Scenario'
          description: What-ifs. Only those that are listed run.
        start_from:
          anyOf:
          - $ref: '#/components/schemas/StartFrom'
          - type: 'null'
        stress_test:
          anyOf:
          - $ref: '#/components/schemas/StressTest'
          - type: 'null'
        hedge:
          anyOf:
          - $ref: '#/components/schemas/Hedge'
          - type: 'null'
        files:
          anyOf:
          - $ref: '#/components/schemas/Files'
          - type: 'null'
        strict:
          type:
          - boolean
          - 'null'
          description: Refuses the request if there is any doubt about what it means.
        priority:
          anyOf:
          - $ref: '#/components/schemas/Priority'
          - type: 'null'
          default: normal
        callback_url:
          type:
          - string
          - integer
          - 'null'
          maxLength: 1000
          description: Gets a signed POST when the job ends. The operator must list its host.
      additionalProperties: false
      required:
      - problem
    CellChange:
      type: object
      properties:
        pointer:
          type:
          - string
          - integer
          maxLength: 1000
          description: As a diagnosis, a shadow price or a bottleneck gives it.
        scenario:
          type:
          - string
          - integer
          - 'null'
          maxLength: 1000
          description: Under `hedge`. All if absent.
        to: {}
        scale:
          type:
          - number
          - string
          - 'null'
          description: A factor, in place of the new value `to`.
      additionalProperties: false
      required:
      - pointer
    Variation:
      type: object
      properties:
        name:
          type:
          - string
          - integer
          maxLength: 1000
          description: What is changed, in words.
        run:
          type:
          - integer
          - string
          - 'null'
          minimum: 0
          description: Its scenario and its levels are kept. Counted from 0.
          default: 0
        solution:
          type:
          - string
          - integer
          - 'null'
          maxLength: 1000
          description: The plan to start from.
        keep_design:
          type:
          - boolean
          - 'null'
          description: Holds that plan's design.
        time_limit:
          type:
          - number
          - string
          - 'null'
          exclusiveMinimum: 0
          description: The earlier job's if absent.
        changes:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/Change'
          description: As in a scenario.
        cells:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/CellChange'
          description: Changes to single cells.
      additionalProperties: false
      required:
      - name
    FoundColumn:
      type: object
      properties:
        header:
          type: string
        cell:
          type: string
        column:
          type:
          - string
          - 'null'
          description: What it was taken for. Null if it is ignored or not understood.
        example:
          type:
          - string
          - 'null'
      required:
      - cell
      - column
      - example
      - header
      additionalProperties: false
    FoundSheet:
      type: object
      properties:
        name:
          type: string
          description: Its key in `files.tables`, `files.columns` and `files.matrices`.
        file:
          type: string
        sheet:
          type:
          - string
          - 'null'
        table:
          type:
          - string
          - 'null'
          description: What it was taken for. Null if it is ignored or not understood.
        shape:
          $ref: '#/components/schemas/SheetShape'
        rows:
          type: integer
          description: Below its header.
        columns:
          type: array
          description: The first hundred.
          items:
            $ref: '#/components/schemas/FoundColumn'
      required:
      - columns
      - file
      - name
      - rows
      - shape
      - sheet
      - table
      additionalProperties: false
    Fault:
      type: object
      properties:
        pointer:
          type: string
          description: A JSON Pointer into the request.
        code:
          type: string
        message:
          type: string
        file:
          type: string
          description: Where the request came from files.
        sheet:
          type: string
        cell:
          type: string
          description: Such as `C18`, in a CSV file too.
        doubt:
          type: boolean
          description: True where the input can be read, but probably means something else.
      required:
      - code
      - message
      - pointer
      additionalProperties: false
    ProblemDetails:
      type: object
      properties:
        found:
          type: array
          description: Each sheet and CSV file, where the request came from files.
          items:
            $ref: '#/components/schemas/FoundSheet'
        files:
          $ref: '#/components/schemas/GivenGivenValuesByName'
          description: The mapping that is proposed, to post as `files`. Null is left to decide.
        type:
          type: string
        title:
          type: string
        status:
          type: integer
        detail:
          type: string
        code:
          type: string
        errors:
          type: array
          description: The first hundred faults.
          items:
            $ref: '#/components/schemas/Fault'
        total:
          type: integer
          description: How many faults there are in all.
      required:
      - code
      - detail
      - status
      - title
      - type
      additionalProperties: false
    JobObjective:
      type: object
      properties:
        metric:
          type: string
        sense:
          $ref: '#/components/schemas/Sense'
        weight:
          type: number
        slack:
          type: number
      required:
      - metric
      - sense
      - slack
      - weight
      additionalProperties: false
    Progress:
      type: object
      properties:
        runs_done:
          type: integer
        runs_total:
          type: integer
        solutions:
          type: integer
      required:
      - runs_done
      - runs_total
      - solutions
      additionalProperties: false
    JobError:
      type: object
      properties:
        code:
          type: string
        message:
          type: string
      required:
      - code
      - message
      additionalProperties: false
    Job:
      type: object
      properties:
        id:
          type: string
        name:
          type:
          - string
          - 'null'
        labels:
          $ref: '#/components/schemas/GivenTextsByName'
        status:
          $ref: '#/components/schemas/JobStatus'
          description: '`failed` means that the service failed. An infeasible problem is `completed`.'
        outcome:
          anyOf:
          - $ref: '#/components/schemas/JobOutcome'
          - type: 'null'
          description: That of its runs, or `mixed`, once it has ended.
        queue_position:
          type:
          - integer
          - 'null'
          description: 'Until it starts: 1 if it is next. Jobs that come later may change it.'
        objectives:
          type: array
          items:
            $ref: '#/components/schemas/JobObjective'
        progress:
          $ref: '#/components/schemas/Progress'
        created_at:
          type: string
          format: date-time
        started_at:
          type:
          - string
          - 'null'
          format: date-time
        finished_at:
          type:
          - string
          - 'null'
          format: date-time
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Fault'
        error:
          description: Why it failed.
          anyOf:
          - $ref: '#/components/schemas/JobError'
          - type: 'null'
        links:
          $ref: '#/components/schemas/GivenTextsByName'
      required:
      - created_at
      - error
      - finished_at
      - id
      - labels
      - links
      - name
      - objectives
      - outcome
      - progress
      - queue_position
      - started_at
      - status
      - warnings
      additionalProperties: false
    Validation:
      type: object
      properties:
        found:
          type: array
          description: Each sheet and CSV file, where the request came from files.
          items:
            $ref: '#/components/schemas/FoundSheet'
        files:
          $ref: '#/components/schemas/GivenGivenValuesByName'
          description: The mapping that is proposed, to post as `files`. Null is left to decide.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Fault'
        size:
          $ref: '#/components/schemas/CountsByName'
          description: '`runs`, `rows`, at most so many `variables`, and counts of its own.'
        lanes_by_rate:
          type: array
          description: How many lanes each row of `rates` makes.
          items:
            type: integer
      required:
      - lanes_by_rate
      - size
      - warnings
      additionalProperties: false
    JobList:
      type: object
      properties:
        jobs:
          type: array
          description: Newest first.
          items:
            $ref: '#/components/schemas/Job'
        next:
          type:
          - string
          - 'null'
          description: The `cursor` of the next page.
      required:
      - jobs
      - next
      additionalProperties: false
    Percentiles:
      type: object
      properties:
        p05:
          type: number
        p50:
          type: number
        p95:
          type: number
      required:
      - p05
      - p50
      - p95
      additionalProperties: false
    FillRate:
      type: object
      properties:
        mean:
          type: number
        mean_interval:
          type: array
          description: The least and the most that it may truly be, with 95% confidence.
          items:
            type: number
        p05:
          type: number
          description: Only one sample in twenty has less.
      required:
      - mean
      - mean_interval
      - p05
      additionalProperties: false
    Bottleneck:
      type: object
      properties:
        limit:
          type: string
          description: In words.
        pointer:
          type: string
        period:
          type:
          - string
          - 'null'
        share:
          type: number
          description: Of all samples, those in which it holds deliveries back.
        share_interval:
          type: array
          description: The least and the most that it may truly be, with 95% confidence.
          items:
            type: number
      required:
      - limit
      - period
      - pointer
      - share
      - share_interval
      additionalProperties: false
    ServiceUnderStress:
      type: object
      properties:
        served:
          type: number
          description: The share of samples in which all demand is met.
        served_interval:
          type: array
          description: The least and the most that it may truly be, with 95% confidence.
          items:
            type: number
        fill_rate:
          description: The share of a sample's demand that is met.
          $ref: '#/components/schemas/FillRate'
        bottlenecks:
          type: array
          description: Up to ten, the most frequent first.
          items:
            $ref: '#/components/schemas/Bottleneck'
      required:
      - bottlenecks
      - fill_rate
      - served
      - served_interval
      additionalProperties: false
    Stress:
      type: object
      properties:
        samples:
          type: integer
          description: How many were done.
        metrics:
          $ref: '#/components/schemas/PercentilesByName'
          description: The plan's quantities, at the drawn coefficients.
        replanned:
          description: With every on/off and whole-number choice held.
          $ref: '#/components/schemas/ServiceUnderStress'
        as_planned:
          description: Also with no supply or process above the plan's quantity.
          $ref: '#/components/schemas/ServiceUnderStress'
      required:
      - as_planned
      - metrics
      - replanned
      - samples
      additionalProperties: false
    RowLevel:
      type: object
      properties:
        pointer:
          type: string
        level:
          type: number
      required:
      - level
      - pointer
      additionalProperties: false
    Levels:
      type: object
      properties:
        objective:
          type: number
        rows:
          type: array
          items:
            $ref: '#/components/schemas/RowLevel'
      required:
      - objective
      - rows
      additionalProperties: false
    Solution:
      type: object
      properties:
        id:
          type: string
          description: Unique in the job, and never changing.
        metrics:
          $ref: '#/components/schemas/GivenGivenNumbersByName'
        ranges:
          $ref: '#/components/schemas/ListsByName'
          description: Each fuzzy metric's trapezoid under this plan.
        satisfaction:
          anyOf:
          - $ref: '#/components/schemas/GivenGivenNumbersByName'
          - type: 'null'
          description: 1 at the ideal and 0 at the anti-ideal, where the method has them.
        score:
          type:
          - number
          - 'null'
          description: The sum of weight × satisfaction.
        gap:
          type:
          - number
          - 'null'
          description: How far its first goal may be from the best, as a fraction.
        delivered:
          type: number
          description: In a network, the units that reach demands. `shortage` counts the others.
        by_scenario:
          $ref: '#/components/schemas/GivenGivenNumbersTableByName'
          description: 'Under `hedge`: each scenario''s metrics, by its name.'
        stress:
          description: If it has had a `stress_test`.
          $ref: '#/components/schemas/Stress'
        levels:
          description: In `two_phase`.
          anyOf:
          - $ref: '#/components/schemas/Levels'
          - type: 'null'
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Fault'
      required:
      - gap
      - id
      - levels
      - metrics
      - ranges
      - satisfaction
      - score
      - warnings
      additionalProperties: false
    Relaxation:
      type: object
      properties:
        scenario:
          type: string
          description: Under `hedge`.
        pointer:
          type: string
        period:
          type:
          - string
          - 'null'
        direction:
          $ref: '#/components/schemas/Direction'
        by:
          type:
          - number
          - 'null'
          description: In crisp terms at the run's α. Null for a rule with no amount.
        to:
          description: The cell's new value, for this period. Null empties it.
        message:
          type: string
      required:
      - by
      - direction
      - message
      - period
      - pointer
      additionalProperties: false
    Diagnosis:
      type: object
      properties:
        message:
          type: string
        relaxations:
          type: array
          description: Changes that together make the run feasible.
          items:
            $ref: '#/components/schemas/Relaxation'
        alternatives:
          type: array
          description: Rules that, lifted together, would do so with no other change.
          items:
            $ref: '#/components/schemas/Relaxation'
      required:
      - alternatives
      - message
      - relaxations
      additionalProperties: false
    Run:
      type: object
      properties:
        scenario:
          type:
          - string
          - 'null'
        alpha:
          type: number
        alpha_by_row:
          $ref: '#/components/schemas/GivenGivenNumbersByName'
        outcome:
          anyOf:
          - $ref: '#/components/schemas/RunOutcome'
          - type: 'null'
          description: Null until the run has ended.
        ideal:
          anyOf:
          - $ref: '#/components/schemas/GivenGivenNumbersByName'
          - type: 'null'
        anti_ideal:
          anyOf:
          - $ref: '#/components/schemas/GivenGivenNumbersByName'
          - type: 'null'
        solutions:
          type: array
          description: Best first objective first.
          items:
            $ref: '#/components/schemas/Solution'
        recommended:
          type:
          - string
          - 'null'
          description: A solution's id.
        diagnosis:
          anyOf:
          - $ref: '#/components/schemas/Diagnosis'
          - type: 'null'
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Fault'
        solves:
          type:
          - integer
          - 'null'
        seconds:
          type:
          - number
          - 'null'
      required:
      - alpha
      - alpha_by_row
      - anti_ideal
      - diagnosis
      - ideal
      - outcome
      - recommended
      - scenario
      - seconds
      - solutions
      - solves
      - warnings
      additionalProperties: false
    Result:
      type: object
      properties:
        job:
          type: string
          description: The job's id.
        outcome:
          anyOf:
          - $ref: '#/components/schemas/JobOutcome'
          - type: 'null'
        doubts:
          type: array
          description: Where the input probably does not mean what it says.
          items:
            $ref: '#/components/schemas/Fault'
        runs:
          type: array
          items:
            $ref: '#/components/schemas/Run'
      required:
      - job
      - outcome
      - runs
      additionalProperties: false
    Service:
      type: object
      properties:
        mean_distance:
          type: number
          description: Weighted by quantity.
        max_distance:
          type: number
      required:
      - max_distance
      - mean_distance
      additionalProperties: false
    PlannedSite:
      type: object
      properties:
        scenario:
          type: string
          description: Under `hedge`.
        metrics:
          $ref: '#/components/schemas/GivenGivenNumbersByName'
          description: The line's own part of `cost`, and of each other metric that the plan has.
        site:
          type: string
        name:
          type:
          - string
          - 'null'
        open:
          type: boolean
        in_use:
          type: boolean
          description: 'Under `hedge`: open, and not closed by the scenario.'
        option:
          type:
          - string
          - 'null'
        throughput:
          type: number
          description: Over the horizon, by volume.
        utilization:
          type:
          - number
          - 'null'
          description: Throughput over capacity, where it is open and has one.
        latitude:
          type:
          - number
          - 'null'
        longitude:
          type:
          - number
          - 'null'
      required:
      - latitude
      - longitude
      - name
      - open
      - option
      - site
      - throughput
      - utilization
      additionalProperties: false
    Flow:
      type: object
      properties:
        scenario:
          type: string
          description: Under `hedge`.
        metrics:
          $ref: '#/components/schemas/GivenGivenNumbersByName'
          description: The line's own part of `cost`, and of each other metric that the plan has.
        period:
          type:
          - string
          - 'null'
        quantity:
          type: number
        row:
          type: integer
          description: Its lane's place in `lanes`, unless a rate made it.
        rate:
          type: integer
          description: The place in `rates` of the one that made its lane.
        distance:
          type: number
          description: Where it is known.
        origin:
          type: string
        destination:
          type: string
        mode:
          type:
          - string
          - 'null'
        product:
          type:
          - string
          - 'null'
      required:
      - destination
      - mode
      - origin
      - period
      - product
      - quantity
      additionalProperties: false
    RowGoods:
      type: object
      properties:
        scenario:
          type: string
          description: Under `hedge`.
        metrics:
          $ref: '#/components/schemas/GivenGivenNumbersByName'
          description: The line's own part of `cost`, and of each other metric that the plan has.
        period:
          type:
          - string
          - 'null'
        quantity:
          type: number
        row:
          type: integer
          description: The place of its row in the request's table.
        site:
          type: string
        product:
          type:
          - string
          - 'null'
        id:
          type:
          - string
          - 'null'
      required:
      - id
      - period
      - product
      - quantity
      - row
      - site
      additionalProperties: false
    ProcessRuns:
      type: object
      properties:
        scenario:
          type: string
          description: Under `hedge`.
        metrics:
          $ref: '#/components/schemas/GivenGivenNumbersByName'
          description: The line's own part of `cost`, and of each other metric that the plan has.
        period:
          type:
          - string
          - 'null'
        quantity:
          type: number
        row:
          type: integer
          description: The place of its row in the request's table.
        site:
          type: string
        id:
          type:
          - string
          - 'null'
        recipe:
          type: string
        machine:
          type:
          - string
          - 'null'
      required:
      - id
      - machine
      - period
      - quantity
      - recipe
      - row
      - site
      additionalProperties: false
    Backorder:
      type: object
      properties:
        scenario:
          type: string
          description: Under `hedge`.
        metrics:
          $ref: '#/components/schemas/GivenGivenNumbersByName'
          description: The line's own part of `cost`, and of each other metric that the plan has.
        site:
          type: string
        product:
          type:
          - string
          - 'null'
        id:
          type:
          - string
          - 'null'
        period_due:
          type: string
        period_delivered:
          type: string
        quantity:
          type: number
        row:
          type: integer
      required:
      - id
      - period_delivered
      - period_due
      - product
      - quantity
      - row
      - site
      additionalProperties: false
    Vehicles:
      type: object
      properties:
        scenario:
          type: string
          description: Under `hedge`.
        metrics:
          $ref: '#/components/schemas/GivenGivenNumbersByName'
          description: The line's own part of `cost`, and of each other metric that the plan has.
        row:
          type: integer
          description: Its lane's place in `lanes`, unless a rate made it.
        rate:
          type: integer
          description: The place in `rates` of the one that made its lane.
        origin:
          type: string
        destination:
          type: string
        mode:
          type:
          - string
          - 'null'
        product:
          type:
          - string
          - 'null'
          description: If the lane is for one alone.
        period:
          type:
          - string
          - 'null'
        count:
          type: integer
        fill:
          type: number
          description: The load over what they could carry.
      required:
      - count
      - destination
      - fill
      - mode
      - origin
      - period
      - product
      additionalProperties: false
    MachineCount:
      type: object
      properties:
        scenario:
          type: string
          description: Under `hedge`.
        metrics:
          $ref: '#/components/schemas/GivenGivenNumbersByName'
          description: The line's own part of `cost`, and of each other metric that the plan has.
        site:
          type: string
        id:
          type: string
        count:
          type: integer
          description: The installed ones included.
        bought:
          type: integer
        row:
          type: integer
      required:
      - bought
      - count
      - id
      - row
      - site
      additionalProperties: false
    MachineHours:
      type: object
      properties:
        scenario:
          type: string
          description: Under `hedge`.
        metrics:
          $ref: '#/components/schemas/GivenGivenNumbersByName'
          description: The line's own part of `cost`, and of each other metric that the plan has.
        site:
          type: string
        id:
          type: string
        period:
          type:
          - string
          - 'null'
        hours:
          type: number
          description: Of runs.
        setup_hours:
          type: number
        overtime:
          type: number
          description: The part of both that lies beyond `available`.
        available:
          type: number
          description: Without overtime.
        row:
          type: integer
      required:
      - available
      - hours
      - id
      - overtime
      - period
      - row
      - setup_hours
      - site
      additionalProperties: false
    Goods:
      type: object
      properties:
        scenario:
          type: string
          description: Under `hedge`.
        metrics:
          $ref: '#/components/schemas/GivenGivenNumbersByName'
          description: The line's own part of `cost`, and of each other metric that the plan has.
        period:
          type:
          - string
          - 'null'
        quantity:
          type: number
        row:
          type: integer
          description: The place of its row in the request's table.
        site:
          type: string
        product:
          type:
          - string
          - 'null'
      required:
      - period
      - product
      - quantity
      - row
      - site
      additionalProperties: false
    Constraint:
      type: object
      properties:
        scenario:
          type: string
          description: Under `hedge`.
        metrics:
          $ref: '#/components/schemas/GivenGivenNumbersByName'
          description: The line's own part of `cost`, and of each other metric that the plan has.
        id:
          type:
          - string
          - 'null'
        site:
          type:
          - string
          - 'null'
          description: This and the next three are set where `each` names them.
        origin:
          type:
          - string
          - 'null'
        destination:
          type:
          - string
          - 'null'
        product:
          type:
          - string
          - 'null'
        period:
          type:
          - string
          - 'null'
        value:
          type: number
          description: The sum.
        min:
          type:
          - number
          - 'null'
          description: At the run's α, and 0 while its site is not open.
        max:
          type:
          - number
          - 'null'
        share:
          type:
          - number
          - 'null'
          description: Where one is bounded, and the whole is not zero.
        min_share:
          type:
          - number
          - 'null'
        max_share:
          type:
          - number
          - 'null'
        mean_distance:
          type:
          - number
          - 'null'
        max_mean_distance:
          type:
          - number
          - 'null'
        missed:
          type: number
          description: The units on which its penalty is paid.
        row:
          type: integer
      required:
      - destination
      - id
      - max
      - max_mean_distance
      - max_share
      - mean_distance
      - min
      - min_share
      - missed
      - origin
      - period
      - product
      - row
      - share
      - site
      - value
      additionalProperties: false
    VariableValue:
      type: object
      properties:
        id:
          type: string
        value:
          type: number
      required:
      - id
      - value
      additionalProperties: false
    MarginalCost:
      type: object
      properties:
        scenario:
          type: string
          description: Under `hedge`.
        site:
          type: string
        product:
          type:
          - string
          - 'null'
        id:
          type:
          - string
          - 'null'
        period:
          type:
          - string
          - 'null'
        metric:
          type: string
          description: The first objective.
        change:
          type:
          - number
          - 'null'
          description: What one more unit of the demand adds to that metric.
        row:
          type: integer
      required:
      - change
      - id
      - metric
      - period
      - product
      - row
      - site
      additionalProperties: false
    Served:
      type: object
      properties:
        scenario:
          type: string
          description: Under `hedge`.
        site:
          type: string
        product:
          type:
          - string
          - 'null'
        quantity:
          type: number
          description: Delivered, over the horizon.
        metrics:
          $ref: '#/components/schemas/GivenGivenNumbersByName'
      required:
      - metrics
      - product
      - quantity
      - site
      additionalProperties: false
    CostToServe:
      type: object
      properties:
        deliveries:
          type: array
          items:
            $ref: '#/components/schemas/Served'
        unallocated:
          $ref: '#/components/schemas/GivenGivenNumbersByName'
          description: What reaches no delivery. With the deliveries', it adds up to the plan's metrics.
      required:
      - deliveries
      - unallocated
      additionalProperties: false
    ShadowPrice:
      type: object
      properties:
        scenario:
          type: string
          description: Under `hedge`.
        limit:
          type: string
          description: In words.
        pointer:
          type: string
        period:
          type:
          - string
          - 'null'
        metric:
          type: string
          description: The first objective.
        worth:
          type: number
          description: How much the metric improves if the number rises by one. Negative if it worsens.
      required:
      - limit
      - metric
      - period
      - pointer
      - worth
      additionalProperties: false
    Plan:
      type: object
      properties:
        id:
          type: string
          description: Unique in the job, and never changing.
        metrics:
          $ref: '#/components/schemas/GivenGivenNumbersByName'
        ranges:
          $ref: '#/components/schemas/ListsByName'
          description: Each fuzzy metric's trapezoid under this plan.
        satisfaction:
          anyOf:
          - $ref: '#/components/schemas/GivenGivenNumbersByName'
          - type: 'null'
          description: 1 at the ideal and 0 at the anti-ideal, where the method has them.
        score:
          type:
          - number
          - 'null'
          description: The sum of weight × satisfaction.
        gap:
          type:
          - number
          - 'null'
          description: How far its first goal may be from the best, as a fraction.
        delivered:
          type: number
          description: In a network, the units that reach demands. `shortage` counts the others.
        by_scenario:
          $ref: '#/components/schemas/GivenGivenNumbersTableByName'
          description: 'Under `hedge`: each scenario''s metrics, by its name.'
        stress:
          description: If it has had a `stress_test`.
          $ref: '#/components/schemas/Stress'
        levels:
          description: In `two_phase`.
          anyOf:
          - $ref: '#/components/schemas/Levels'
          - type: 'null'
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Fault'
        breakdown:
          $ref: '#/components/schemas/GivenGivenNumbersTableByName'
          description: Each metric by table.
        breakdown_by_kind:
          $ref: '#/components/schemas/GivenGivenNumbersTableByName'
          description: With fixed and unit charges apart, and the lanes that end at a demand.
        service:
          description: Of the flows that end at a demand. Null unless all have a distance.
          anyOf:
          - $ref: '#/components/schemas/Service'
          - type: 'null'
        sites:
          type: array
          description: Every site of a network.
          items:
            $ref: '#/components/schemas/PlannedSite'
        flows:
          type: array
          description: By period of departure.
          items:
            $ref: '#/components/schemas/Flow'
        supplies:
          type: array
          description: What is taken from each supply.
          items:
            $ref: '#/components/schemas/RowGoods'
        deliveries:
          type: array
          description: What each demand gets, by period of delivery.
          items:
            $ref: '#/components/schemas/RowGoods'
        shortages:
          type: array
          description: What each demand goes without, at its `shortage_cost`.
          items:
            $ref: '#/components/schemas/RowGoods'
        processes:
          type: array
          description: Runs of each process, by period of their start.
          items:
            $ref: '#/components/schemas/ProcessRuns'
        backorders:
          type: array
          description: The part of the deliveries that comes late.
          items:
            $ref: '#/components/schemas/Backorder'
        vehicles:
          type: array
          description: By period of departure.
          items:
            $ref: '#/components/schemas/Vehicles'
        machines:
          type: array
          description: Machines at each site.
          items:
            $ref: '#/components/schemas/MachineCount'
        machine_hours:
          type: array
          description: Their load in each period.
          items:
            $ref: '#/components/schemas/MachineHours'
        returns:
          type: array
          description: What comes back, by period of arrival.
          items:
            $ref: '#/components/schemas/Goods'
        outlets:
          type: array
          description: What leaves through each outlet.
          items:
            $ref: '#/components/schemas/RowGoods'
        storage:
          type: array
          description: Stock at each period's end.
          items:
            $ref: '#/components/schemas/Goods'
        stock_shortfalls:
          type: array
          description: How far it is below `safety_stock`.
          items:
            $ref: '#/components/schemas/Goods'
        constraints:
          type: array
          description: Each constraint, for each of its ids and periods.
          items:
            $ref: '#/components/schemas/Constraint'
        variables:
          type: array
          description: A linear problem's variables that are not zero.
          items:
            $ref: '#/components/schemas/VariableValue'
        marginal_costs:
          type: array
          description: With `include`. The design is held.
          items:
            $ref: '#/components/schemas/MarginalCost'
        cost_to_serve:
          description: With `include`.
          $ref: '#/components/schemas/CostToServe'
        shadow_prices:
          type:
          - array
          - 'null'
          description: With the design held fixed. Null if the run was stopped first.
          items:
            $ref: '#/components/schemas/ShadowPrice'
      required:
      - breakdown
      - gap
      - id
      - levels
      - metrics
      - ranges
      - satisfaction
      - score
      - shadow_prices
      - warnings
      additionalProperties: false
    Outline:
      type: object
      properties:
        id:
          type: string
          description: Unique in the job, and never changing.
        metrics:
          $ref: '#/components/schemas/GivenGivenNumbersByName'
        ranges:
          $ref: '#/components/schemas/ListsByName'
          description: Each fuzzy metric's trapezoid under this plan.
        satisfaction:
          anyOf:
          - $ref: '#/components/schemas/GivenGivenNumbersByName'
          - type: 'null'
          description: 1 at the ideal and 0 at the anti-ideal, where the method has them.
        score:
          type:
          - number
          - 'null'
          description: The sum of weight × satisfaction.
        gap:
          type:
          - number
          - 'null'
          description: How far its first goal may be from the best, as a fraction.
        delivered:
          type: number
          description: In a network, the units that reach demands. `shortage` counts the others.
        by_scenario:
          $ref: '#/components/schemas/GivenGivenNumbersTableByName'
          description: 'Under `hedge`: each scenario''s metrics, by its name.'
        stress:
          description: If it has had a `stress_test`.
          $ref: '#/components/schemas/Stress'
        levels:
          description: In `two_phase`.
          anyOf:
          - $ref: '#/components/schemas/Levels'
          - type: 'null'
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Fault'
        breakdown:
          $ref: '#/components/schemas/GivenGivenNumbersTableByName'
          description: Each metric by table.
        breakdown_by_kind:
          $ref: '#/components/schemas/GivenGivenNumbersTableByName'
          description: With fixed and unit charges apart, and the lanes that end at a demand.
        service:
          description: Of the flows that end at a demand. Null unless all have a distance.
          anyOf:
          - $ref: '#/components/schemas/Service'
          - type: 'null'
        tables:
          $ref: '#/components/schemas/CountsByName'
          description: How many lines each of its tables has.
        periods:
          type: array
          description: In order.
          items:
            type:
            - string
            - 'null'
        distance_unit:
          type: string
        has_places:
          type: boolean
          description: Some sites have coordinates.
      required:
      - breakdown
      - distance_unit
      - gap
      - has_places
      - id
      - levels
      - metrics
      - periods
      - ranges
      - satisfaction
      - score
      - tables
      - warnings
      additionalProperties: false
    TablePage:
      type: object
      properties:
        total:
          type: integer
          description: Of lines that pass the filter, or with `by` of groups.
        columns:
          type: array
          description: Those that its lines may have, beside `metrics`.
          items:
            type:
            - string
            - 'null'
        lines:
          type: array
          description: 'As in the plan. With `by`: those ids, the sums, and the number of `lines`.'
          items:
            $ref: '#/components/schemas/GivenGivenValuesByName'
      required:
      - columns
      - lines
      - total
      additionalProperties: false
    TimelinePeriod:
      type: object
      properties:
        period:
          type:
          - string
          - 'null'
        demand:
          type: number
          description: What is due, less what a tolerance waives.
        receipts:
          type: number
          description: Bought, arrived, finished and returned.
        delivered:
          type: number
          description: In time or late.
        issued:
          type: number
          description: Sent on, used up or disposed of.
        stock:
          type: number
          description: At its end.
        late:
          type: number
          description: Of its demand, what comes in a later period.
        backorders:
          type: number
          description: Still owed at its end.
        short:
          type: number
          description: Of its demand, what never comes.
        below_safety_stock:
          type: number
      required:
      - backorders
      - below_safety_stock
      - delivered
      - demand
      - issued
      - late
      - period
      - receipts
      - short
      - stock
      additionalProperties: false
    Maker:
      type: object
      properties:
        site:
          type: string
        id:
          type: string
        makes:
          type:
          - string
          - 'null'
          description: The product, or a part of it.
        utilization:
          type:
          - number
          - 'null'
          description: Over the horizon. Above 1 with overtime.
        full:
          type: array
          description: The periods in which its regular hours are used up.
          items:
            type:
            - string
            - 'null'
        shut:
          type: array
          description: Those in which it has none.
          items:
            type:
            - string
            - 'null'
      required:
      - full
      - id
      - makes
      - shut
      - site
      - utilization
      additionalProperties: false
    Timeline:
      type: object
      properties:
        site:
          type: string
        product:
          type:
          - string
          - 'null'
        initial:
          type: number
          description: The stock before the first period.
        periods:
          type: array
          items:
            $ref: '#/components/schemas/TimelinePeriod'
        machines:
          type: array
          description: Upstream of it. Those most often full come first.
          items:
            $ref: '#/components/schemas/Maker'
        sites:
          type: array
          description: All that may be asked for.
          items:
            type:
            - string
            - 'null'
        products:
          type: array
          description: Likewise.
          items:
            type:
            - string
            - 'null'
      required:
      - initial
      - machines
      - periods
      - product
      - products
      - site
      - sites
      additionalProperties: false
    PlanReference:
      type: object
      properties:
        job:
          type: string
        solution:
          type: string
      required:
      - job
      - solution
      additionalProperties: false
    AmountChange:
      type: object
      properties:
        before:
          type: number
        after:
          type: number
        change:
          type: number
      required:
      - after
      - before
      - change
      additionalProperties: false
    ResizedSite:
      type: object
      properties:
        site:
          type: string
        before:
          type:
          - string
          - 'null'
          description: Its option.
        after:
          type:
          - string
          - 'null'
      required:
      - after
      - before
      - site
      additionalProperties: false
    SiteChanges:
      type: object
      properties:
        opened:
          type: array
          items:
            type: string
        closed:
          type: array
          items:
            type: string
        resized:
          type: array
          items:
            $ref: '#/components/schemas/ResizedSite'
      required:
      - closed
      - opened
      - resized
      additionalProperties: false
    FlowChange:
      type: object
      properties:
        before:
          type: number
        after:
          type: number
        change:
          type: number
        scenario:
          type: string
          description: Under `hedge`.
        origin:
          type: string
        destination:
          type: string
        mode:
          type:
          - string
          - 'null'
        product:
          type:
          - string
          - 'null'
        period:
          type:
          - string
          - 'null'
      required:
      - after
      - before
      - change
      - destination
      - mode
      - origin
      - period
      - product
      additionalProperties: false
    ShortageChange:
      type: object
      properties:
        before:
          type: number
        after:
          type: number
        change:
          type: number
        scenario:
          type: string
          description: Under `hedge`.
        site:
          type: string
        product:
          type:
          - string
          - 'null'
        period:
          type:
          - string
          - 'null'
      required:
      - after
      - before
      - change
      - period
      - product
      - site
      additionalProperties: false
    SupplyChange:
      type: object
      properties:
        before:
          type: number
        after:
          type: number
        change:
          type: number
        scenario:
          type: string
          description: Under `hedge`.
        site:
          type: string
        product:
          type:
          - string
          - 'null'
        period:
          type:
          - string
          - 'null'
        id:
          type:
          - string
          - 'null'
      required:
      - after
      - before
      - change
      - id
      - period
      - product
      - site
      additionalProperties: false
    ProcessChange:
      type: object
      properties:
        before:
          type: number
        after:
          type: number
        change:
          type: number
        scenario:
          type: string
          description: Under `hedge`.
        site:
          type: string
        id:
          type:
          - string
          - 'null'
        recipe:
          type: string
        machine:
          type:
          - string
          - 'null'
        period:
          type:
          - string
          - 'null'
      required:
      - after
      - before
      - change
      - id
      - machine
      - period
      - recipe
      - site
      additionalProperties: false
    BackorderChange:
      type: object
      properties:
        before:
          type: number
        after:
          type: number
        change:
          type: number
        scenario:
          type: string
          description: Under `hedge`.
        site:
          type: string
        product:
          type:
          - string
          - 'null'
        period_due:
          type: string
        period_delivered:
          type: string
      required:
      - after
      - before
      - change
      - period_delivered
      - period_due
      - product
      - site
      additionalProperties: false
    VehicleChange:
      type: object
      properties:
        before:
          type: number
        after:
          type: number
        change:
          type: number
        scenario:
          type: string
          description: Under `hedge`.
        origin:
          type: string
        destination:
          type: string
        mode:
          type:
          - string
          - 'null'
        period:
          type:
          - string
          - 'null'
      required:
      - after
      - before
      - change
      - destination
      - mode
      - origin
      - period
      additionalProperties: false
    MachineChange:
      type: object
      properties:
        before:
          type: number
        after:
          type: number
        change:
          type: number
        id:
          type: string
        site:
          type: string
      required:
      - after
      - before
      - change
      - id
      - site
      additionalProperties: false
    VariableChange:
      type: object
      properties:
        before:
          type: number
        after:
          type: number
        change:
          type: number
        id:
          type: string
      required:
      - after
      - before
      - change
      - id
      additionalProperties: false
    Difference:
      type: object
      properties:
        before:
          description: The plan that the query names.
          $ref: '#/components/schemas/PlanReference'
        after:
          description: The plan that the path names.
          $ref: '#/components/schemas/PlanReference'
        metrics:
          $ref: '#/components/schemas/AmountChangeByName'
          description: Those that both have.
        sites:
          $ref: '#/components/schemas/SiteChanges'
        totals:
          $ref: '#/components/schemas/CountsByName'
          description: How many lines of each table differ.
        flows:
          type: array
          description: The largest change first.
          items:
            $ref: '#/components/schemas/FlowChange'
        shortages:
          type: array
          items:
            $ref: '#/components/schemas/ShortageChange'
        supplies:
          type: array
          items:
            $ref: '#/components/schemas/SupplyChange'
        processes:
          type: array
          items:
            $ref: '#/components/schemas/ProcessChange'
        backorders:
          type: array
          items:
            $ref: '#/components/schemas/BackorderChange'
        vehicles:
          type: array
          items:
            $ref: '#/components/schemas/VehicleChange'
        machines:
          type: array
          items:
            $ref: '#/components/schemas/MachineChange'
        variables:
          type: array
          items:
            $ref: '#/components/schemas/VariableChange'
      required:
      - after
      - backorders
      - before
      - flows
      - machines
      - metrics
      - processes
      - shortages
      - sites
      - supplies
      - totals
      - variables
      - vehicles
      additionalProperties: false
    Health:
      type: object
      properties:
        status:
          type: string
          enum:
          - ok
      required:
      - status
      additionalProperties: false
    JobStatus:
      type: string
      enum:
      - queued
      - running
      - completed
      - failed
      - cancelled
    ResultFormat:
      type: string
      enum:
      - json
      - xlsx
    PlanFormat:
      type: string
      enum:
      - json
      - xlsx
      - csv
    ExportedTable:
      type: string
      enum:
      - sites
      - flows
      - supplies
      - deliveries
      - shortages
      - processes
      - backorders
      - vehicles
      - machines
      - machine_hours
      - returns
      - outlets
      - storage
      - stock_shortfalls
      - constraints
      - variables
      - marginal_costs
      - shadow_prices
      - breakdown
      - breakdown_by_kind
      - cost_to_serve
      - by_scenario
      - stress
      - bottlenecks
    PlanPart:
      type: string
      enum:
      - marginal_costs
      - cost_to_serve
    PagedTable:
      type: string
      enum:
      - sites
      - flows
      - supplies
      - deliveries
      - shortages
      - processes
      - backorders
      - vehicles
      - machines
      - machine_hours
      - returns
      - outlets
      - storage
      - stock_shortfalls
      - constraints
      - variables
      - marginal_costs
      - shadow_prices
      - cost_to_serve
      - exceptions
    DistanceUnit:
      type: string
      enum:
      - km
      - mi
    SiteStatus:
      type: string
      enum:
      - candidate
      - open
      - closed
    Throughput:
      type: string
      enum:
      - outbound
      - inbound
    Basis:
      type: string
      enum:
      - units
      - weight
      - volume
    Summed:
      type: string
      enum:
      - flows
      - supplies
      - processes
      - storage
      - deliveries
      - outlets
      - open_sites
      - sources
    SummedFor:
      type: string
      enum:
      - site
      - origin
      - destination
      - product
    VariableKind:
      type: string
      enum:
      - continuous
      - integer
      - binary
    ValuesByName:
      type: object
      additionalProperties:
        anyOf:
        - type:
          - number
          - string
        - type: array
          items:
            type:
            - number
            - string
          minItems: 2
          maxItems: 4
    Comparison:
      type: string
      enum:
      - <=
      - '>='
      - '='
    Sense:
      type: string
      enum:
      - min
      - max
    GivenValuesByName:
      type: object
      additionalProperties:
        anyOf:
        - type:
          - number
          - string
          minimum: 0
          maximum: 1
        - type: array
          items:
            type:
            - number
            - string
            minimum: 0
            maximum: 1
    Ranking:
      type: string
      enum:
      - expected_value
      - centroid
    UnorderedCorners:
      type: string
      enum:
      - reject
      - sort
    NumbersByName:
      type: object
      additionalProperties:
        type:
        - number
        - string
        exclusiveMinimum: 0
    AntiIdeal:
      type: string
      enum:
      - payoff
      - worst
    SolverName:
      type: string
      enum:
      - auto
      - cbc
      - highs
    GivenGivenValuesByName:
      type: object
      additionalProperties: {}
    GivenNumbersByName:
      type: object
      additionalProperties:
        type:
        - number
        - string
    StressedPlans:
      type: string
      enum:
      - recommended
      - all
    TextsByName:
      type: object
      additionalProperties:
        type:
        - string
        - integer
        maxLength: 1000
    Priority:
      type: string
      enum:
      - high
      - normal
      - low
    SheetShape:
      type: string
      enum:
      - list
      - matrix
    GivenTextsByName:
      type: object
      additionalProperties:
        type: string
    JobOutcome:
      type: string
      enum:
      - optimal
      - feasible
      - infeasible
      - unbounded
      - no_solution
      - mixed
    CountsByName:
      type: object
      additionalProperties:
        type: integer
    PercentilesByName:
      type: object
      additionalProperties:
        $ref: '#/components/schemas/Percentiles'
    GivenGivenNumbersByName:
      type: object
      additionalProperties:
        type: number
    ListsByName:
      type: object
      additionalProperties:
        type: array
        items:
          type: number
    GivenGivenNumbersTableByName:
      type: object
      additionalProperties:
        $ref: '#/components/schemas/GivenGivenNumbersByName'
    Direction:
      type: string
      enum:
      - raise
      - lower
    RunOutcome:
      type: string
      enum:
      - optimal
      - feasible
      - infeasible
      - unbounded
      - no_solution
    AmountChangeByName:
      type: object
      additionalProperties:
        $ref: '#/components/schemas/AmountChange'
  responses:
    Error400:
      description: The body is not well formed.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/ProblemDetails'
    Error401:
      description: The service has keys, and none that is valid was sent.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/ProblemDetails'
    Error403:
      description: The service has no keys, and the request came from elsewhere.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/ProblemDetails'
    Error404:
      description: There is no such thing, or it is another tenant's.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/ProblemDetails'
    Error409:
      description: The job's state, or an earlier request, stands in the way.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/ProblemDetails'
    Error413:
      description: The request is too large.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/ProblemDetails'
    Error415:
      description: The body's type or encoding is not one that is read.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/ProblemDetails'
    Error422:
      description: The request has faults, which `errors` lists.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/ProblemDetails'
    Error429:
      description: The tenant has too many jobs waiting. See `Retry-After`.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/ProblemDetails'
    Error503:
      description: The database, or for `/readyz` any part, does not answer. See `Retry-After`.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/ProblemDetails'
  securitySchemes:
    key:
      type: http
      scheme: bearer
