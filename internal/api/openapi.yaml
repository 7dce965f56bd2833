openapi: 3.0.3
info:
  title: Facdesk
  version: "1"
  description: |
    Cases, offers, recommendations, decisions, the trail and reports. Each call gives the same command as the page that
    does the same thing, under the same rules, and is in the trail with its token.

    Amounts are whole dollars unless their name says cents. Dates are the desk's, and times are UTC. Unknown fields and
    parameters are refused. A null is as if the field were not given, except for a rating and in a PATCH. Answers may gain fields and enumerations may gain values; nothing is ever changed or removed.
  license: { name: MIT }
servers: [{ url: /api/v1 }]
security: [{ token: [] }]
tags: [{ name: Desk }, { name: Cases }, { name: Offers }, { name: Decisions }, { name: Policies }, { name: Trail }, { name: Reports }]

x-shapes:
  - &refused { default: { $ref: "#/components/responses/Problem" } }
  - &changed { <<: *refused, "200": { $ref: "#/components/responses/Case" } }
  - &once [{ $ref: "#/components/parameters/IdempotencyKey" }]
  - &ref { $ref: "#/components/parameters/Ref" }
  - &number { $ref: "#/components/parameters/Number" }
  - &reinsurer { $ref: "#/components/parameters/Reinsurer" }
  - &period { $ref: "#/components/parameters/Period" }
  - &cursor { $ref: "#/components/parameters/Cursor" }
  - &limit { $ref: "#/components/parameters/Limit" }
  - &file { type: string, format: binary }
  - &text { type: string }
  - &texts { type: array, items: { type: string } }
  - &flag { type: boolean }
  - &whole { type: integer }
  - &dollars { type: integer, format: int64 }
  - &figure { type: number, format: double }
  - &figureOrNull { type: number, format: double, nullable: true }
  - &wholeOrNull { type: integer, nullable: true }
  - &textOrNull { type: string, nullable: true }
  - &date { type: string, format: date }
  - &dateOrNull { type: string, format: date, nullable: true }
  - &time { type: string, format: date-time }
  - &timeOrNull { type: string, format: date-time, nullable: true }
  - &rating { $ref: "#/components/schemas/Rating" }
  - &ratingOrNull { nullable: true, allOf: [*rating] }
  - &givenRating { $ref: "#/components/schemas/GivenRating" }
  - &person { $ref: "#/components/schemas/Person" }
  - &placementOrNull { nullable: true, allOf: [{ $ref: "#/components/schemas/Placement" }] }
  - &offerRefs { type: array, items: { $ref: "#/components/schemas/PricedOffer" } }
  - &next { type: string, nullable: true, description: Send it as cursor with the same filters. Null on the last page. }
  - &revision { type: integer, description: "The case's revision that you saw. The answer is 409 if what you are changing is newer: the terms for an amendment or a reconfirmation, that reinsurer's reply for a reply, and the whole case for closing, reopening or correcting a policy." }
  - &reason { type: string, maxLength: 4000 }

paths:
  /openapi.json:
    get:
      operationId: getDocument
      tags: [Desk]
      summary: This document
      security: []
      responses: { <<: *refused, "200": { description: OpenAPI 3.0., content: { application/json: { schema: { type: object } } } } }
  /me:
    get:
      operationId: getMe
      tags: [Desk]
      summary: Who the token acts as
      responses: { <<: *refused, "200": { description: The token., content: { application/json: { schema: { $ref: "#/components/schemas/Me" } } } } }
  /library:
    get:
      operationId: getLibrary
      tags: [Desk]
      summary: The keys of the products, classes, reinsurers, pools and impairments that a case may use today
      responses: { <<: *refused, "200": { description: The keys., content: { application/json: { schema: { $ref: "#/components/schemas/Library" } } } } }

  /cases:
    get:
      operationId: listCases
      tags: [Cases]
      summary: List cases in the order opened
      parameters:
        - { name: state, in: query, description: May repeat., schema: { type: array, items: { $ref: "#/components/schemas/State" } } }
        - { name: application, in: query, description: Your own number for the application., schema: *text }
        - { name: policy_number, in: query, schema: *text }
        - { name: reinsurer, in: query, description: The key of one that the case was sent to., schema: *text }
        - { name: step, in: query, description: One of the case's next_steps., schema: { $ref: "#/components/schemas/Step" } }
        - { name: changed_after, in: query, description: "An earlier as_of. Gives the cases that have changed since, or the problem restored if a restore has undone that moment.", schema: *text }
        - *cursor
        - *limit
      responses: { <<: *refused, "200": { description: A page., content: { application/json: { schema: { $ref: "#/components/schemas/CasePage" } } } } }
    post:
      operationId: openCase
      tags: [Cases]
      summary: Open a case, and shop it if reinsurers are named
      description: Underwriter. It joins the life on file with the same name, birth date and sex. If there are two, give life_id.
      parameters: *once
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/NewCase" } } } }
      responses:
        <<: *refused
        "201":
          description: The case.
          headers: { Location: { schema: *text } }
          content: { application/json: { schema: { $ref: "#/components/schemas/Case" } } }
  /cases/{ref}:
    parameters: [*ref]
    get: { operationId: getCase, tags: [Cases], summary: "A case, with its offers and the decision that stands", responses: *changed }
    patch:
      operationId: amendCase
      tags: [Cases]
      summary: Change the fields that are given
      description: >-
        Underwriter. A null clears a field. A change to what the case is priced on makes an unaccepted decision lapse, and
        is refused on an accepted case. The name, birth and sex are the life's, so they change on all of its cases. So it is
        with the second life's.
      parameters: *once
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/Amendment" } } } }
      responses: *changed
  /cases/{ref}/close:
    parameters: [*ref]
    post:
      operationId: closeCase
      tags: [Cases]
      summary: End a case, or record a lapse or a claim
      description: >-
        Underwriter. An open case may be not_taken, withdrawn or postponed, or all_declined in place of not_taken when every
        reinsurer has declined. One in force may be not_taken, lapsed or claimed. A lapse or a claim is entered as an event
        on the policy, and books its refund or recovery. Reversing that event undoes it.
      parameters: *once
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/Closing" } } } }
      responses: *changed
  /cases/{ref}/reopen:
    parameters: [*ref]
    post:
      operationId: reopenCase
      tags: [Cases]
      summary: Take a decided or closed case back to its offers
      description: Underwriter. On a case in force, this is how its terms are corrected. The next bordereau reverses it, and it is not counted as not taken.
      parameters: *once
      requestBody: { required: true, content: { application/json: { schema: { type: object, required: [reason], properties: { reason: *reason, revision: *revision } } } } }
      responses: *changed
  /cases/{ref}/reassign:
    parameters: [*ref]
    post:
      operationId: reassignCase
      tags: [Cases]
      summary: Hand the case to another underwriter
      description: Underwriter or manager.
      parameters: *once
      requestBody: { required: true, content: { application/json: { schema: { type: object, required: [underwriter], properties: { underwriter: { type: string, description: An email. } } } } } }
      responses: *changed
  /cases/{ref}/notes:
    parameters: [*ref]
    post:
      operationId: addNote
      tags: [Cases]
      summary: Add a note, which shows in the history
      description: Underwriter.
      parameters: *once
      requestBody: { required: true, content: { application/json: { schema: { type: object, required: [note], properties: { note: *reason } } } } }
      responses: *changed
  /cases/{ref}/notices/{number}:
    parameters: [*ref, *number]
    get:
      operationId: getNotice
      tags: [Cases]
      summary: A notice with its full text
      responses: { <<: *refused, "200": { description: The notice., content: { application/json: { schema: { $ref: "#/components/schemas/Notice" } } } } }
  /cases/{ref}/notices/{number}/sent:
    parameters: [*ref, *number]
    post:
      operationId: markNoticeSent
      tags: [Cases]
      summary: Record that a notice went by another way than the desk's mail
      description: Underwriter. With no date it went today.
      parameters: *once
      requestBody: { content: { application/json: { schema: { type: object, properties: { sent_on: *date } } } } }
      responses: *changed
  /cases/{ref}/papers:
    parameters: [*ref]
    get:
      operationId: listPapers
      tags: [Cases]
      summary: The case's papers, with who was sent each and who is still owed it
      responses: &papers { <<: *refused, "200": { description: The papers as they now stand., content: { application/json: { schema: { $ref: "#/components/schemas/Papers" } } } } }
    post:
      operationId: addPaper
      tags: [Cases]
      summary: Add a paper of up to 100 MiB
      description: Underwriter. The body is the file itself. The same file twice is one paper, so this takes no Idempotency-Key. A file that was withdrawn is put back.
      parameters: [{ name: Content-Disposition, in: header, required: true, description: The file's name., schema: *text, example: 'attachment; filename="aps.pdf"' }]
      requestBody: { required: true, content: { application/octet-stream: { schema: *file } } }
      responses:
        <<: *refused
        "200": { description: The case had the file already., content: { application/json: { schema: { $ref: "#/components/schemas/Paper" } } } }
        "201": { description: The paper was added or put back., content: { application/json: { schema: { $ref: "#/components/schemas/Paper" } } } }
  /cases/{ref}/papers/{number}:
    parameters: [*ref, *number]
    get:
      operationId: getPaper
      tags: [Cases]
      summary: A paper's file
      responses: { <<: *refused, "200": { description: The file. The download is in the trail., content: { application/octet-stream: { schema: *file } } } }
  /cases/{ref}/papers/{number}/withdraw:
    parameters: [*ref, *number]
    post:
      operationId: withdrawPaper
      tags: [Cases]
      summary: Take a paper that was added by mistake out of the packages
      description: Underwriter.
      parameters: *once
      requestBody: { required: true, content: { application/json: { schema: { type: object, required: [reason], properties: { reason: *reason } } } } }
      responses: *papers
  /cases/{ref}/packages/{reinsurer}/package.zip:
    parameters: [*ref, *reinsurer]
    get:
      operationId: getPackage
      tags: [Cases]
      summary: A reinsurer's submission sheet and the papers
      description: It leaves out each paper that has held_back. The download is in the trail, and does not record that anything was sent.
      parameters: [{ name: papers, in: query, schema: { type: string, enum: [all, unsent], default: all } }]
      responses: { <<: *refused, "200": { description: The package., content: { application/zip: { schema: *file } } } }
  /cases/{ref}/packages/{reinsurer}/sent:
    parameters: [*ref, *reinsurer]
    post:
      operationId: markPapersSent
      tags: [Cases]
      summary: Record that papers went to a reinsurer
      description: Underwriter. With no date they went today. A paper that is already recorded as sent keeps its date.
      parameters: *once
      requestBody: { required: true, content: { application/json: { schema: { type: object, required: [papers], properties: { papers: { type: array, items: *whole }, sent_on: *date } } } } }
      responses: *papers
  /cases/{ref}/packages/{reinsurer}/unsent:
    parameters: [*ref, *reinsurer]
    post:
      operationId: markPapersUnsent
      tags: [Cases]
      summary: Take back a record that papers went to a reinsurer
      description: Underwriter.
      parameters: *once
      requestBody: { required: true, content: { application/json: { schema: { type: object, required: [papers], properties: { papers: { type: array, items: *whole } } } } } }
      responses: *papers
  /cases/{ref}/agent-letter:
    parameters: [*ref]
    get:
      operationId: getAgentLetter
      tags: [Cases]
      summary: The letter to the agent, as the case stands today
      description: The answer is 409 if there is no decision to tell of.
      responses: { <<: *refused, "200": { description: The letter., content: { application/json: { schema: { $ref: "#/components/schemas/AgentLetter" } } } } }
  /cases/{ref}/forecast:
    parameters: [*ref]
    get:
      operationId: getForecast
      tags: [Offers]
      summary: Forecast whom to ask, and whether waiting helps
      description: A forecast is no offer. The same case and history give the same answer.
      responses: &forecast { <<: *refused, "200": { description: The forecast., content: { application/json: { schema: { $ref: "#/components/schemas/Forecast" } } } } }
  /quick-quote:
    post:
      operationId: quickQuote
      tags: [Offers]
      summary: Forecast for one life with no name, and store nothing
      description: It supposes that the life has no other cover and has never been shopped.
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/QuickQuote" } } } }
      responses: *forecast
  /cases/{ref}/breach:
    parameters: [*ref]
    post:
      operationId: answerBreach
      tags: [Cases]
      summary: Answer the breach of retention that is open on the case
      description: An actuary or a manager. Kept is the figure in the breach. If that has changed, the answer is 409.
      parameters: *once
      requestBody: { required: true, content: { application/json: { schema: { type: object, required: [kept, answer], properties: { kept: *dollars, answer: *reason } } } } }
      responses: *changed
  /cases/{ref}/diary:
    parameters: [*ref]
    post:
      operationId: clearDiary
      tags: [Cases]
      summary: Take the diary dates that have come out of the queue
      description: Underwriter. Later dates stay.
      parameters: *once
      responses: *changed
  /lives:
    get:
      operationId: listLives
      tags: [Cases]
      summary: List the lives on file in the order added, without those merged or erased
      parameters: [{ name: policy_number, in: query, description: In any letter case., schema: *text }, *cursor, *limit]
      responses: { <<: *refused, "200": { description: A page., content: { application/json: { schema: { $ref: "#/components/schemas/LifePage" } } } } }
  /lives/{id}:
    parameters: &life [{ name: id, in: path, required: true, description: A case's life_id., schema: { type: integer, format: int64 } }]
    get:
      operationId: getLife
      tags: [Cases]
      summary: A life, with all that uses its retention
      responses: &lifeAnswer { <<: *refused, "200": { description: The life., content: { application/json: { schema: { $ref: "#/components/schemas/Life" } } } } }
  /lives/{id}/policies:
    parameters: *life
    post:
      operationId: savePolicy
      tags: [Cases]
      summary: Add a policy that did not come through the desk, or replace the one with its number
      description: Underwriter. What is kept on it comes off the life's retention, so send it before deciding.
      parameters: *once
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/Holding" } } } }
      responses: *lifeAnswer

  /policies:
    get:
      operationId: listPolicies
      tags: [Policies]
      summary: List the policies in the order added, or find one by its number
      parameters:
        - { name: policy_number, in: query, description: The number that it has now. In any letter case., schema: *text }
        - { name: status, in: query, schema: { type: string, enum: [in_force, ended, claimed, not_taken] } }
        - { name: reinsurer, in: query, description: The key of one that has or had a cession., schema: *text }
        - { name: concern, in: query, description: "Those with unpriced lines, with a cession in force on an erased life, with no cessions on record, or with an insured whose death is on record only on another policy.", schema: { type: string, enum: [unpriced, unmatched, no_terms, unrecorded_death] } }
        - *cursor
        - *limit
      responses: { <<: *refused, "200": { description: A page., content: { application/json: { schema: { $ref: "#/components/schemas/PolicyPage" } } } } }
  /policies/{id}:
    parameters: [&policyRecord { name: id, in: path, required: true, description: The policy's id in the list., schema: { type: integer, format: int64 } }]
    get:
      operationId: getPolicy
      tags: [Policies]
      summary: A policy, with its cessions, its events, its lines and what is due next
      responses: { <<: *refused, "200": { description: The policy., content: { application/json: { schema: { $ref: "#/components/schemas/PolicyRecord" } } } } }
  /policies/{id}/events:
    parameters: [*policyRecord]
    post:
      operationId: enterPolicyEvent
      tags: [Policies]
      summary: Record an event, and book the lines that follow
      description: Analyst. A warning does not stop it, so make a dry run first. A detail of another kind of event is refused.
      parameters: *once
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [kind]
              properties:
                <<: &stepOptions
                  dry_run: { type: boolean, description: "Answer with the effect, and record nothing." }
                  revision: { type: integer, description: The policy's revision that you saw. The answer is 409 if it has had an event since. }
                  hash: { type: string, description: That of a dry run's effect. The answer is 409 if the effect would now be another. }
                kind: { type: string, enum: [lapse, surrender, expiry, reduction, reinstatement, conversion, death, correction] }
                "on": { <<: *date, description: "The first day on which it applies. Required, but not for a correction." }
                note: *reason
                face: { <<: *dollars, description: What a reduction leaves. }
                life: { type: integer, minimum: 1, maximum: 2, description: The life that died. Required on two lives. }
                cash_value_cents: { type: integer, format: int64, description: "What a surrender paid, which coinsurance shares. Without it, the product's value at the last anniversary is shared." }
                approvals: { <<: *texts, description: The keys of the reinsurers that approved a reinstatement. Each facultative one must. }
                new_number: { type: string, maxLength: 50, description: "Required for a conversion, unless a life is erased." }
                product: { type: string, description: "The key of a conversion's new product. Without it, the whole face is at risk from the next anniversary." }
                number: { type: string, maxLength: 50, description: A corrected policy number. }
                lives:
                  type: array
                  description: Corrected lives, in the policy's order. What is left out is kept.
                  items: { type: object, properties: { name: *text, birth: *date, sex: { type: string, enum: [male, female] } } }
                references:
                  type: array
                  description: Corrected references. An empty one is removed.
                  items: { type: object, required: [reinsurer, reference], properties: { reinsurer: *text, automatic: *flag, reference: *text } }
      responses: &stepAnswer { <<: *refused, "200": { description: "Its effect, and the policy as it now stands.", content: { application/json: { schema: { $ref: "#/components/schemas/PolicyStep" } } } } }
  /policies/{id}/events/{number}/reverse:
    parameters: [*policyRecord, *number]
    post:
      operationId: reversePolicyEvent
      tags: [Policies]
      summary: Take an event back, with the reason as its note
      description: Analyst.
      parameters: *once
      requestBody: { required: true, content: { application/json: { schema: { type: object, required: [note], properties: { <<: *stepOptions, note: *reason } } } } }
      responses: *stepAnswer
  /policies/{id}/account:
    parameters: [*policyRecord]
    post:
      operationId: reportAccount
      tags: [Policies]
      summary: Report a universal life policy's account
      description: Analyst. The latest of each policy year is kept, and sets the next year's amount at risk.
      parameters: *once
      requestBody: { required: true, content: { application/json: { schema: { type: object, required: ["on", account_cents], properties: { <<: *stepOptions, "on": *date, account_cents: { type: integer, format: int64 } } } } } }
      responses: *stepAnswer

  /cases/{ref}/shop:
    parameters: [*ref]
    post:
      operationId: shopCase
      tags: [Offers]
      summary: Record that the case was sent to reinsurers
      description: Underwriter. The submission sheets are among the case's notices, for you to send with the papers.
      parameters: *once
      requestBody: { required: true, content: { application/json: { schema: { type: object, required: [reinsurers], properties: { reinsurers: *texts, sent_at: *time } } } } }
      responses: *changed
  /cases/{ref}/offers:
    parameters: [*ref]
    get:
      operationId: listOffers
      tags: [Offers]
      summary: Each reinsurer that has the case, with its replies
      responses: { <<: *refused, "200": { description: All of them., content: { application/json: { schema: { $ref: "#/components/schemas/OfferPage" } } } } }
  /cases/{ref}/offers/{reinsurer}:
    parameters: [*ref, *reinsurer]
    post:
      operationId: recordReply
      tags: [Offers]
      summary: Record a reply, a revision or an extension
      description: Underwriter.
      parameters: *once
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/NewReply" } } } }
      responses: *changed
  /cases/{ref}/offers/{reinsurer}/reconfirm:
    parameters: [*ref, *reinsurer]
    post:
      operationId: reconfirmOffer
      tags: [Offers]
      summary: Record that an offer stands on the changed case
      description: Underwriter.
      parameters: *once
      requestBody: { content: { application/json: { schema: { type: object, properties: { revision: *revision } } } } }
      responses: *changed
  /cases/{ref}/offers/{reinsurer}/chase:
    parameters: [*ref, *reinsurer]
    post: { operationId: chaseReply, tags: [Offers], summary: "Write a chaser, and mail it if the desk can", description: Underwriter., parameters: *once, responses: *changed }
  /cases/{ref}/offers/{reinsurer}/follow-up:
    parameters: [*ref, *reinsurer]
    post:
      operationId: followUp
      tags: [Offers]
      summary: Record that you have sent what a reinsurer asked for, or have asked it again
      description: Underwriter. With no time it went now. The reinsurer then stands as waiting.
      parameters: *once
      requestBody: { content: { application/json: { schema: { type: object, properties: { at: *time, revision: *revision } } } } }
      responses: *changed
  /cases/{ref}/offers/{reinsurer}/conditions:
    parameters: [*ref, *reinsurer]
    post:
      operationId: tickCondition
      tags: [Offers]
      summary: Tick off a condition of an offer, or take the tick back
      description: Underwriter. Once all are met the offer stands as requirements, until you follow it up. Only a new reply makes it final.
      parameters: *once
      requestBody: { required: true, content: { application/json: { schema: { type: object, required: [condition, met], properties: { condition: *text, met: *flag, revision: *revision } } } } }
      responses: *changed
  /cases/{ref}/offers/{reinsurer}/strike:
    parameters: [*ref, *reinsurer]
    post:
      operationId: strikeReply
      tags: [Offers]
      summary: Strike out a version of a reply that was entered by mistake
      description: Underwriter. Versions count from 1, and earlier replies down from -1. A decision that uses it is void, unless it has been accepted. This cannot be undone.
      parameters: *once
      requestBody: { required: true, content: { application/json: { schema: { type: object, required: [reply, reason], properties: { reply: *whole, reason: *text, revision: *revision } } } } }
      responses: *changed
  /cases/{ref}/offers/{reinsurer}/choice:
    parameters: [*ref, *reinsurer]
    post:
      operationId: chooseAlternative
      tags: [Offers]
      summary: Say which of two alternatives the customer would take
      description: Underwriter. Give the number of its version. It can be changed until acceptance.
      parameters: *once
      requestBody: { required: true, content: { application/json: { schema: { type: object, required: [reply], properties: { reply: *whole, revision: *revision } } } } }
      responses: *changed
  /cases/{ref}/offers/{reinsurer}/sent:
    parameters: [*ref, *reinsurer]
    post:
      operationId: correctSent
      tags: [Offers]
      summary: Correct the day on which the case went to a reinsurer
      description: Underwriter.
      parameters: *once
      requestBody: { required: true, content: { application/json: { schema: { type: object, required: [sent_at], properties: { sent_at: *time } } } } }
      responses: *changed
  /cases/{ref}/offers/{reinsurer}/reading:
    parameters: [*ref, *reinsurer]
    post:
      operationId: settleReading
      tags: [Offers]
      summary: Settle a reply whose reading is in doubt
      description: Underwriter. Take the new reading of its words as a new version, or keep the terms as recorded.
      parameters: *once
      requestBody: { required: true, content: { application/json: { schema: { type: object, required: [take], properties: { take: { type: string, enum: [new, recorded] }, revision: *revision } } } } }
      responses: *changed

  /cases/{ref}/automatic:
    parameters: [*ref]
    get:
      operationId: getAutomaticCover
      tags: [Decisions]
      summary: Whether the case can go to a pool, with each test
      responses: { <<: *refused, "200": { description: Each pool., content: { application/json: { schema: { $ref: "#/components/schemas/AutomaticCover" } } } } }
    post:
      operationId: placeAutomatically
      tags: [Decisions]
      summary: Cede the whole case to a pool, and bind it
      description: Underwriter. The tests are made again. The case is then accepted, and can be put in force.
      parameters: *once
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/AutomaticPlacement" } } } }
      responses: *changed
  /cases/{ref}/take-pool:
    parameters: [*ref]
    post:
      operationId: takePool
      tags: [Decisions]
      summary: Give a pool the case up to its binding limit, so that the rest can be shopped
      description: Underwriter. Call it before shopping. The pool is bound when an offer on the rest is accepted.
      parameters: *once
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/PoolChoice" } } } }
      responses: *changed
  /cases/{ref}/give-up-pool:
    parameters: [*ref]
    post:
      operationId: giveUpPool
      tags: [Decisions]
      summary: Leave the whole case to be placed with offers
      description: Underwriter. A decision that counts on the pool is void, and each reinsurer must reconfirm.
      parameters: *once
      requestBody: { content: { application/json: { schema: { type: object, properties: { revision: { type: integer } } } } } }
      responses: *changed
  /cases/{ref}/recommendation:
    parameters: [*ref]
    get:
      operationId: getRecommendation
      tags: [Decisions]
      summary: Price the case as it stands
      responses: { <<: *refused, "200": { description: The result., content: { application/json: { schema: { $ref: "#/components/schemas/Recommendation" } } } } }
  /cases/{ref}/worksheet:
    parameters: [*ref]
    get:
      operationId: getWorksheet
      tags: [Decisions]
      summary: The worksheet of the case as it stands
      responses: { <<: *refused, "200": { $ref: "#/components/responses/Worksheet" } }
  /cases/{ref}/what-if:
    parameters: [*ref]
    post:
      operationId: tryTerms
      tags: [Decisions]
      summary: Price other terms, and record nothing
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/Terms" } } } }
      responses: { <<: *refused, "200": { description: How they fare., content: { application/json: { schema: { $ref: "#/components/schemas/Choice" } } } } }
  /cases/{ref}/decisions:
    parameters: [*ref]
    get:
      operationId: listDecisions
      tags: [Decisions]
      summary: Every decision on the case, those that ended too
      responses: { <<: *refused, "200": { description: All of them., content: { application/json: { schema: { $ref: "#/components/schemas/DecisionPage" } } } } }
    post:
      operationId: decide
      tags: [Decisions]
      summary: Take the recommendation, or override it
      description: Underwriter. If the case no longer prices to the worksheet named, the answer is 409.
      parameters: *once
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/NewDecision" } } } }
      responses: *changed
  /cases/{ref}/decisions/{number}:
    parameters: [*ref, *number]
    get:
      operationId: getDecision
      tags: [Decisions]
      summary: A decision with its record
      responses: { <<: *refused, "200": { description: The decision., content: { application/json: { schema: { $ref: "#/components/schemas/Decision" } } } } }
  /cases/{ref}/decisions/{number}/worksheet:
    parameters: [*ref, *number]
    get:
      operationId: getDecidedWorksheet
      tags: [Decisions]
      summary: The worksheet that was decided on
      responses: { <<: *refused, "200": { $ref: "#/components/responses/Worksheet" } }
  /cases/{ref}/decisions/{number}/approve:
    parameters: [*ref, *number]
    post:
      operationId: approveOverride
      tags: [Decisions]
      summary: Approve an override
      description: An actuary or a manager who did not propose it.
      parameters: *once
      requestBody: { content: { application/json: { schema: { type: object, properties: { reason: *reason } } } } }
      responses: *changed
  /cases/{ref}/decisions/{number}/reject:
    parameters: [*ref, *number]
    post:
      operationId: rejectOverride
      tags: [Decisions]
      summary: Reject an override
      description: An actuary or a manager who did not propose it.
      parameters: *once
      requestBody: { required: true, content: { application/json: { schema: { type: object, required: [reason], properties: { reason: *reason } } } } }
      responses: *changed
  /cases/{ref}/decisions/{number}/consents/{reinsurer}:
    parameters: [*ref, *number, *reinsurer]
    post:
      operationId: recordConsent
      tags: [Decisions]
      summary: Record a reinsurer's consent to an issue rating above its offer
      description: Underwriter. It may come before or after acceptance. The date is today if not given. A second call corrects the first.
      parameters: *once
      requestBody: { content: { application/json: { schema: { type: object, properties: { "on": *date, note: *reason } } } } }
      responses: *changed
  /cases/{ref}/decisions/{number}/accept:
    parameters: [*ref, *number]
    post:
      operationId: acceptOffers
      tags: [Decisions]
      summary: Accept the decision's offers, and write to the winners and the losers
      description: >-
        Underwriter. The date is from the day of the decision to today, and is today if not given. A missing consent does not
        stop it, and stays among the case's missing_consents and next_steps.
      parameters: *once
      requestBody: { content: { application/json: { schema: { type: object, properties: { accepted_on: *date } } } } }
      responses: *changed
  /cases/{ref}/decisions/{number}/in-force:
    parameters: [*ref, *number]
    post:
      operationId: putInForce
      tags: [Decisions]
      summary: Record the policy, or correct that record
      description: Underwriter. The issue date is from the application or the policy date to the desk's today.
      parameters: *once
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/Policy" } } } }
      responses: *changed

  /cases/{ref}/history:
    parameters: [*ref]
    get:
      operationId: getHistory
      tags: [Trail]
      summary: A case's entries, oldest first
      parameters: [*cursor, *limit]
      responses: { <<: *refused, "200": { $ref: "#/components/responses/Entries" } }
  /trail:
    get:
      operationId: listEntries
      tags: [Trail]
      summary: The whole trail, oldest first
      description: Actuary, manager or auditor. Entries have no gaps and appear in order, so asking for those after the last that you hold misses none.
      parameters:
        - { name: after, in: query, description: An entry's seq., schema: { type: integer, format: int64, minimum: 0 } }
        - { name: after_hash, in: query, description: "That entry's hash. If a restore has undone the entry, the answer is the problem restored.", schema: *text }
        - { name: kind, in: query, description: "May repeat. Among them are case.opened, offer.recorded, case.decided, decision.approved, case.accepted, case.in_force, case.closed, policy.ended, life.erased and month.closed.", schema: *texts }
        - *cursor
        - *limit
      responses: { <<: *refused, "200": { $ref: "#/components/responses/Entries" } }
  /trail/checkpoints:
    get:
      operationId: listCheckpoints
      tags: [Trail]
      summary: The signed checkpoints, newest first
      description: Actuary, manager or auditor. An item saved as a file is what `facdesk trail verify --checkpoint` takes.
      parameters: [*cursor, *limit]
      responses: { <<: *refused, "200": { description: A page., content: { application/json: { schema: { $ref: "#/components/schemas/CheckpointPage" } } } } }

  /reports:
    get:
      operationId: listMonths
      tags: [Reports]
      summary: The months that have activity or are closed, newest first
      description: Actuary, manager or auditor.
      responses: { <<: *refused, "200": { description: All of them., content: { application/json: { schema: { $ref: "#/components/schemas/MonthPage" } } } } }
  /reports/{period}:
    parameters: [*period]
    get:
      operationId: getReport
      tags: [Reports]
      summary: The report of a month, a quarter or a year
      description: Actuary, manager or auditor.
      parameters: [{ name: format, in: query, schema: { type: string, enum: [json, csv, xlsx, pdf], default: json } }]
      responses: { <<: *refused, "200": { $ref: "#/components/responses/Report" } }
  /reports/{period}/bordereaux/{reinsurer}:
    parameters: [*period, *reinsurer]
    get:
      operationId: getBordereau
      tags: [Reports]
      summary: One reinsurer's new business, and its control totals
      description: Actuary, manager or auditor.
      parameters: [{ name: format, in: query, schema: { type: string, enum: [json, csv, xlsx], default: json } }]
      responses:
        <<: *refused
        "200":
          description: Its lines, or a file. The download is in the trail.
          content:
            application/json: { schema: { $ref: "#/components/schemas/Bordereau" } }
            text/csv: { schema: *file }
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: { schema: *file }
  /reports/{period}/statements:
    parameters: [*period]
    get:
      operationId: listStatements
      tags: [Reports]
      summary: The statements of the reinsurers that have a line or a cession in force, without their lines
      description: Analyst, actuary, manager or auditor.
      responses: { <<: *refused, "200": { description: All of them., content: { application/json: { schema: { type: object, required: [items], properties: { items: { type: array, items: { $ref: "#/components/schemas/StatementSummary" } } } } } } } }
  /reports/{period}/statements/{reinsurer}:
    parameters: [*period, *reinsurer]
    get:
      operationId: getStatement
      tags: [Reports]
      summary: One reinsurer's statement, with its policy exhibit
      description: Analyst, actuary, manager or auditor. What is owed to the reinsurer is positive.
      parameters: [{ name: format, in: query, schema: { type: string, enum: [json, csv, xlsx, pdf], default: json } }]
      responses:
        <<: *refused
        "200":
          description: The statement, or a file. The download is in the trail.
          content:
            application/json: { schema: { $ref: "#/components/schemas/Statement" } }
            text/csv: { schema: *file }
            application/pdf: { schema: *file }
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: { schema: *file }
  /reports/{period}/cessions:
    parameters: [*period]
    get:
      operationId: listCessionsInForce
      tags: [Reports]
      summary: The cessions in force at a period's end
      description: Analyst, actuary, manager or auditor. The total is the closing of the policy exhibit.
      parameters:
        - { name: reinsurer, in: query, description: "A reinsurer's key. Without it, the list has every reinsurer's.", schema: *text }
        - { name: format, in: query, schema: { type: string, enum: [json, csv, xlsx], default: json } }
      responses:
        <<: *refused
        "200":
          description: All of them, or a file. The download is in the trail.
          content:
            application/json: { schema: { $ref: "#/components/schemas/CessionList" } }
            text/csv: { schema: *file }
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: { schema: *file }
  /reports/{period}/close:
    parameters: [*period]
    post:
      operationId: closeMonth
      tags: [Reports]
      summary: Freeze a month's report for good
      description: Manager.
      parameters: *once
      responses: { <<: *refused, "200": { description: The month., content: { application/json: { schema: { $ref: "#/components/schemas/Month" } } } } }

  /policies/billing-start:
    get:
      operationId: getBillingStart
      tags: [Reports]
      summary: The first month that the desk bills for the policies of an earlier release
      responses: { <<: *refused, "200": { description: The month., content: { application/json: { schema: { $ref: "#/components/schemas/BillingStart" } } } } }
    post:
      operationId: startBilling
      tags: [Reports]
      summary: Choose that month, for good
      description: Manager. It must be within a year of today, and after the last month closed. The server then goes through the policies.
      parameters: *once
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/FirstMonth" } } } }
      responses: { <<: *refused, "200": { description: The month., content: { application/json: { schema: { $ref: "#/components/schemas/BillingStart" } } } } }

  /cession-imports:
    post:
      operationId: importCessions
      tags: [Reports]
      summary: Import existing cessions from a CSV file or a workbook
      description: An analyst. If any policy has a problem, none is saved. The same file twice changes nothing, so a retry needs no key. A policy that differs from the desk is left as it is, unless its take is given.
      parameters:
        - { name: bill_from, in: query, required: true, description: The first day that the desk bills., schema: *date }
        - { name: move_bill_from, in: query, description: Treat another date on a policy that was imported before as a difference., schema: *flag }
        - { name: dates, in: query, description: The order in a date such as 3/4/2021., schema: { type: string, enum: [day_first, month_first] } }
        - { name: preview, in: query, description: Save nothing. Problems are then listed with the other policies., schema: *flag }
        - { name: take, in: query, description: "A policy's take, or take_all, from an earlier answer.", schema: *texts }
      requestBody: { required: true, content: { application/octet-stream: { schema: *file } } }
      responses:
        <<: *refused
        "200": { description: Nothing was saved., content: { application/json: { schema: { $ref: "#/components/schemas/CessionImport" } } } }
        "201": { description: Some were saved., content: { application/json: { schema: { $ref: "#/components/schemas/CessionImport" } } } }

  /bill-checks:
    post:
      operationId: checkBill
      tags: [Reports]
      summary: Compare another system's billing file with the accepted terms
      description: Anyone who may read statements. It books nothing. Each parameter that ends in _column takes a heading or a column's letter, or - to leave out one that was recognised.
      parameters:
        - { name: tolerance, in: query, description: In dollars., schema: { type: number, minimum: 0, maximum: 10000, default: 1 } }
        - { name: reinsurer, in: query, description: The key or name of the one that a file with no such column is for., schema: *text }
        - { name: sign, in: query, description: "That of a premium that is owed. Without it, that of most lines.", schema: { type: string, enum: [positive, negative] } }
        - { name: dates, in: query, description: The order in a date such as 3/4/2026., schema: { type: string, enum: [day_first, month_first] } }
        - { name: from, in: query, description: "With to, the period in which the file should have every renewal.", schema: *date }
        - { name: to, in: query, schema: *date }
        - { name: format, in: query, schema: { type: string, enum: [json, csv, xlsx], default: json } }
        - { name: policy_column, in: query, schema: *text }
        - { name: reinsurer_column, in: query, schema: *text }
        - { name: due_column, in: query, schema: *text }
        - { name: year_column, in: query, schema: *text }
        - { name: net_column, in: query, schema: *text }
        - { name: standard_column, in: query, schema: *text }
        - { name: table_extra_column, in: query, schema: *text }
        - { name: flat_extra_column, in: query, schema: *text }
        - { name: allowance_column, in: query, schema: *text }
        - { name: fee_column, in: query, schema: *text }
        - { name: at_risk_column, in: query, schema: *text }
        - { name: rating_column, in: query, schema: *text }
        - { name: class_column, in: query, schema: *text }
        - { name: basis_column, in: query, schema: *text }
      requestBody: { required: true, content: { application/octet-stream: { schema: *file } } }
      responses:
        <<: *refused
        "200":
          description: What was found. The download is in the trail.
          content:
            application/json: { schema: { $ref: "#/components/schemas/BillCheck" } }
            text/csv: { schema: *file }
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: { schema: *file }

  /extracts:
    get:
      operationId: listExtracts
      tags: [Policies]
      summary: The policy system's extracts, the last booked first
      responses: { <<: *refused, "200": { description: All of them., content: { application/json: { schema: { type: object, required: [items], properties: { items: { type: array, items: { $ref: "#/components/schemas/Extract" } } } } } } } }
    post:
      operationId: sendExtract
      tags: [Policies]
      summary: Preview or book an extract that is given as rows
      description: An analyst. It is booked whole or not at all, and the same one twice changes nothing. A body holds about 10,000 rows; send a larger extract as a file.
      parameters: *once
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [as_of, rows]
              properties:
                as_of: *date
                preview: { type: boolean, description: Say what it implies and book nothing. }
                token: { type: string, description: "A preview's. Nothing is booked if that no longer holds. It is required with faulty_rows." }
                accept: { $ref: "#/components/schemas/ExtractQuestions" }
                rows:
                  type: array
                  items:
                    type: object
                    required: [number, status]
                    properties:
                      number: *text
                      status: { type: string, description: "A code in the mapping, or one of the statuses that a code can mean." }
                      date: { <<: *date, description: "The day from which the status, or a lower face, applies." }
                      face: *dollars
                      account_cents: *dollars
                      new_number: { type: string, description: That of the policy which a conversion leads to. }
                      life: { type: integer, minimum: 1, maximum: 2, description: Which of two lives died. }
      responses: &extractResults
        <<: *refused
        "200": { description: "A preview, or there was nothing new.", content: { application/json: { schema: { $ref: "#/components/schemas/ExtractResult" } } } }
        "201": { description: It is decided. A large one may not have finished yet., content: { application/json: { schema: { $ref: "#/components/schemas/ExtractResult" } } } }

  /extracts/file:
    post:
      operationId: sendExtractFile
      tags: [Policies]
      summary: Preview or book an extract that is a CSV file or a workbook
      description: An analyst. The file is read by the saved mapping. The same one twice changes nothing, so a retry needs no key.
      parameters:
        - { name: as_of, in: query, required: true, schema: *date }
        - { name: date_order, in: query, schema: { type: string, enum: [day_first, month_first] } }
        - { name: preview, in: query, schema: *flag }
        - { name: token, in: query, description: A preview's., schema: *text }
        - { name: accept, in: query, explode: false, schema: { $ref: "#/components/schemas/ExtractQuestions" } }
      requestBody: { required: true, content: { application/octet-stream: { schema: *file } } }
      responses: *extractResults

  /extracts/mapping:
    get:
      operationId: showExtractMapping
      tags: [Policies]
      summary: How the policy system's headings and status codes are read
      responses: &extractMapping { <<: *refused, "200": { description: The mapping., content: { application/json: { schema: { $ref: "#/components/schemas/ExtractMapping" } } } } }
    post:
      operationId: saveExtractMapping
      tags: [Policies]
      summary: Replace the mapping
      description: An analyst.
      parameters: *once
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/ExtractMapping" } } } }
      responses: *extractMapping

  /extracts/{id}:
    parameters: [{ name: id, in: path, required: true, description: An extract's., schema: { type: integer, format: int64 } }]
    get:
      operationId: showExtract
      tags: [Policies]
      summary: An extract's progress, its events, and what was left out
      responses: { <<: *refused, "200": { description: The extract., content: { application/json: { schema: { type: object, required: [extract, outcomes], properties: { extract: { $ref: "#/components/schemas/Extract" }, outcomes: { $ref: "#/components/schemas/ExtractOutcomes" } } } } } } }

  /past-offers:
    get:
      operationId: listPastOfferImports
      tags: [Offers]
      summary: The imports of past offers, from the first
      responses: { <<: *refused, "200": { description: All of them., content: { application/json: { schema: { type: object, required: [items], properties: { items: { type: array, items: { $ref: "#/components/schemas/PastOfferImport" } } } } } } } }
    post:
      operationId: importPastOffers
      tags: [Offers]
      summary: Add answers from before the desk, for the forecasts to learn from
      description: An underwriter. If any offer has a problem, none is saved. Those that the desk has already are not added again.
      parameters: *once
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [offers]
              properties:
                preview: { type: boolean, description: Count the offers and save nothing. }
                offers:
                  type: array
                  items:
                    type: object
                    required: [case, date, own_rating, reinsurer, reply]
                    properties:
                      case: { type: string, description: "A number or reference that the answers on one life share. It must have a digit, and only a short hash of it is kept." }
                      date: *date
                      impairment: { type: string, description: "A code, name or word of the library's list." }
                      own_rating: { type: string, description: "Shorthand, such as T4, or Decline." }
                      reinsurer: { type: string, description: Its key or its name. }
                      reply: { type: string, description: "Shorthand, such as 175% + $2.50/1000, or Decline." }
      responses:
        <<: *refused
        "200": { description: Nothing was added., content: { application/json: { schema: { $ref: "#/components/schemas/PastOfferReceipt" } } } }
        "201": { description: Some were added., content: { application/json: { schema: { $ref: "#/components/schemas/PastOfferReceipt" } } } }

  /past-offers/{id}/take-back:
    parameters: [{ name: id, in: path, required: true, description: An import's., schema: { type: integer, format: int64 } }]
    post:
      operationId: takeBackPastOffers
      tags: [Offers]
      summary: Leave an import out of forecasts from now on
      description: An underwriter. Doing so twice does no harm.
      parameters: *once
      responses: { <<: *refused, "200": { description: The import., content: { application/json: { schema: { $ref: "#/components/schemas/PastOfferImport" } } } } }

  /claims:
    get:
      operationId: listOpenClaims
      tags: [Policies]
      summary: Each reinsurer's share of a claim that is still to be recovered or paid back
      parameters: [{ name: format, in: query, description: A file in place of JSON. The download is in the trail., schema: { type: string, enum: [csv, xlsx] } }]
      responses:
        <<: *refused
        "200":
          description: All of them, by reinsurer and with the oldest first.
          content:
            application/json: { schema: { type: object, required: [items, next_cursor], properties: { items: { type: array, items: { $ref: "#/components/schemas/ClaimShare" } }, next_cursor: *next } } }
            text/csv: { schema: *file }
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: { schema: *file }
  /policies/{id}/claim:
    parameters: [*policyRecord]
    get:
      operationId: getClaim
      tags: [Policies]
      summary: What each reinsurer owes on the policy's death, whom to consult, and each notice
      responses: { <<: *refused, "200": { description: The claim. A policy that has had none has no shares., content: { application/json: { schema: { $ref: "#/components/schemas/Claim" } } } } }
  /policies/{id}/claim/steps:
    parameters: [*policyRecord]
    post:
      operationId: recordClaimStep
      tags: [Policies]
      summary: Record a consultation, a notice, proofs or money, or reverse one of those
      description: An analyst. It changes no statement.
      parameters: *once
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/NewClaimStep" } } } }
      responses: { <<: *refused, "200": { description: The claim as it now stands., content: { application/json: { schema: { $ref: "#/components/schemas/Claim" } } } } }
  /policies/{id}/claim/costs:
    parameters: [*policyRecord]
    post:
      operationId: enterClaimCosts
      tags: [Policies]
      summary: Enter the interest and expenses paid on a claim
      description: An analyst. It is an event of the policy, and is reversed as any other is.
      parameters: *once
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/NewClaimCosts" } } } }
      responses: { <<: *refused, "200": { description: "What it did, or on a dry run would do.", content: { application/json: { schema: { $ref: "#/components/schemas/PolicyStep" } } } } }
  /reconsiderations:
    get:
      operationId: listReconsiderations
      tags: [Policies]
      summary: The policies whose reconsideration is open, was reversed, or is due within 60 days
      parameters: [*cursor, *limit]
      responses: { <<: *refused, "200": { description: A page., content: { application/json: { schema: { type: object, required: [items, next_cursor], properties: { items: { type: array, items: { $ref: "#/components/schemas/Reconsiderations" } }, next_cursor: *next } } } } } }
  /policies/{id}/reconsideration:
    parameters: [*policyRecord]
    get:
      operationId: getReconsiderations
      tags: [Policies]
      summary: A policy's reconsiderations, with the request to each reinsurer if one is open
      responses: { <<: *refused, "200": { description: The policy's reconsiderations as they now stand., content: { application/json: { schema: { $ref: "#/components/schemas/Reconsiderations" } } } } }
    post:
      operationId: openReconsideration
      tags: [Policies]
      summary: Open a reconsideration
      description: An analyst or an underwriter. A policy has one open at a time.
      parameters: *once
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/NewReconsideration" } } } }
      responses: { <<: *refused, "200": { description: The policy's reconsiderations as they now stand., content: { application/json: { schema: { $ref: "#/components/schemas/Reconsiderations" } } } } }
  /policies/{id}/reconsideration/replies:
    parameters: [*policyRecord]
    post:
      operationId: recordReconsideredReply
      tags: [Policies]
      summary: Record or correct a reinsurer's reply
      description: An analyst or an underwriter. The answer has the reading.
      parameters: *once
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/NewReconsideredReply" } } } }
      responses: { <<: *refused, "200": { description: The policy's reconsiderations as they now stand., content: { application/json: { schema: { $ref: "#/components/schemas/Reconsiderations" } } } } }
  /policies/{id}/reconsideration/review:
    parameters: [*policyRecord]
    post:
      operationId: reviewReconsideration
      tags: [Policies]
      summary: Price the years that remain, and see what a decision would book
      description: It saves nothing.
      parameters: *once
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/ReconsiderationChoice" } } } }
      responses: { <<: *refused, "200": { description: The figures and the lines., content: { application/json: { schema: { $ref: "#/components/schemas/ReconsiderationReview" } } } } }
  /policies/{id}/reconsideration/decision:
    parameters: [*policyRecord]
    post:
      operationId: decideReconsideration
      tags: [Policies]
      summary: Decide the open reconsideration
      description: An underwriter. Any change of rating is entered as an event of the policy.
      parameters: *once
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/ReconsiderationChoice" } } } }
      responses: { <<: *refused, "200": { description: The policy's reconsiderations as they now stand., content: { application/json: { schema: { $ref: "#/components/schemas/Reconsiderations" } } } } }
  /policies/{id}/reconsideration/withdraw:
    parameters: [*policyRecord]
    post:
      operationId: withdrawReconsideration
      tags: [Policies]
      summary: Close the open reconsideration with no decision
      description: An analyst or an underwriter.
      parameters: *once
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/ReconsiderationWithdrawal" } } } }
      responses: { <<: *refused, "200": { description: The policy's reconsiderations as they now stand., content: { application/json: { schema: { $ref: "#/components/schemas/Reconsiderations" } } } } }

  /inbox:
    post:
      operationId: addMail
      tags: [Offers]
      summary: Add a message or a letter to the Inbox
      description: An underwriter, or a token for the Inbox alone. The body is one .eml, .msg or PDF file, or plain text. Nothing is recorded on a case until a person confirms it. The same message twice is one item, so a retry needs no key.
      requestBody: { required: true, content: { application/octet-stream: { schema: { type: string, format: binary } } } }
      responses:
        <<: *refused
        "200": { description: The Inbox had it already., content: { application/json: { schema: { $ref: "#/components/schemas/InboxReceipt" } } } }
        "201": { description: It is added., content: { application/json: { schema: { $ref: "#/components/schemas/InboxReceipt" } } } }

  /users/disable:
    post:
      operationId: disableUser
      tags: [Desk]
      summary: End a leaver's sessions, links and tokens, and refuse their sign-ins
      description: A program that is an administrator. Disabling someone twice does no harm. An unknown email, or the last administrator who can sign in, is refused.
      parameters: *once
      requestBody: { required: true, content: { application/json: { schema: { type: object, required: [email], properties: { email: *text } } } } }
      responses: { <<: *refused, "200": { description: The user., content: { application/json: { schema: { $ref: "#/components/schemas/Account" } } } } }

components:
  securitySchemes:
    token: { type: http, scheme: bearer, description: "Made under Account, or by an administrator for a program. It carries one role. Any role may read cases, but for an administrator's and the Inbox's." }
  parameters:
    Ref: { name: ref, in: path, required: true, schema: *text, example: FAC-2026-0412 }
    Number: { name: number, in: path, required: true, schema: { type: integer, minimum: 1 } }
    Reinsurer: { name: reinsurer, in: path, required: true, description: Its key., schema: *text }
    Period: { name: period, in: path, required: true, description: "2026-11, 2026-Q4 or 2026.", schema: *text }
    Cursor: { name: cursor, in: query, description: The last page's next_cursor., schema: *text }
    Limit: { name: limit, in: query, schema: { type: integer, minimum: 1, maximum: 200, default: 50 } }
    IdempotencyKey:
      name: Idempotency-Key
      in: header
      description: >-
        Any unique text. For 24 hours, the same request with the same key does nothing more, and answers with the same
        status, the header Idempotent-Replayed, and the thing as it then stands. The same key on another request is refused. A refused request spends no key.
      schema: { type: string, maxLength: 200 }
  responses:
    Case: { description: The case as it now stands., content: { application/json: { schema: { $ref: "#/components/schemas/Case" } } } }
    Entries: { description: A page., content: { application/json: { schema: { $ref: "#/components/schemas/EntryPage" } } } }
    Worksheet:
      description: The very bytes that its hash covers. `facdesk place` takes them. The download is in the trail.
      content: { application/json: { schema: { type: object } } }
    Report:
      description: Its tables, or a file. The download is in the trail.
      content:
        application/json: { schema: { $ref: "#/components/schemas/Report" } }
        text/csv: { schema: *file }
        application/pdf: { schema: *file }
        application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: { schema: *file }
    Problem:
      description: A refusal, as RFC 9457 has it. After 429 or 503, wait for Retry-After and send the same again with the same key.
      headers: { Retry-After: { schema: *whole } }
      content: { application/problem+json: { schema: { $ref: "#/components/schemas/Problem" } } }

  schemas:
    Problem:
      type: object
      required: [type, title, status, detail, request_id]
      properties:
        type:
          type: string
          description: >-
            urn:facdesk:problem: and one of malformed (400), unauthorized (401), forbidden (403), not-found (404),
            method-not-allowed (405), refused (409, the case's state does not allow it), stale (409), restored (409), too-large (413),
            not-json (415), invalid (422, see errors), key-reused (422), too-many-requests (429), internal (500) and unavailable (503).
        title: *text
        status: *whole
        detail: *text
        request_id: { type: string, description: As in the server's log and the X-Request-Id header. }
        errors: { type: array, items: { type: object, required: [field, message], properties: { field: *text, message: *text } } }
        since: { <<: *texts, description: What has happened since the revision that a stale request named. }
    Person: { type: object, required: [id, name], properties: { id: { type: integer, format: int64 }, name: *text } }
    Me:
      type: object
      required: [user, role, expires_at, company, time_zone, today]
      properties: { user: *person, role: { type: string, enum: [underwriter, actuary, manager, auditor, administrator, analyst] }, expires_at: *time, company: *text, time_zone: *text, today: *date }
    CessionImport:
      type: object
      required: [saved, notes, take_all, policies]
      properties:
        saved: { type: integer, description: How many policies this call saved. }
        notes: *texts
        take_all: { type: string, description: Stands for every policy's take. }
        policies:
          type: array
          items:
            type: object
            required: [place, number, id, status, saved, text, notes, changes, take, booked_cents, unpriced]
            properties:
              place: { type: string, description: Its rows. }
              number: *text
              id: { type: integer, format: int64, nullable: true }
              status: { type: string, enum: [new, unchanged, differs, problem] }
              saved: *flag
              text: { type: string, description: "How it was read, with its versions and next renewal, or what is wrong with it." }
              notes: *texts
              changes: { type: array, items: { type: object, required: [field, before, after], properties: { field: *text, before: *text, after: *text } } }
              take: { type: string, description: Names these very changes. It is empty if an import cannot make them. }
              booked_cents: { type: integer, format: int64, description: The net of the lines that saving it books at once. }
              unpriced: { type: boolean, description: "A rate is missing, now or in a later year." }
    BillCheck:
      type: object
      required: [tolerance_cents, sign, searched, totals, findings, notes]
      properties:
        tolerance_cents: *dollars
        sign: { type: string, enum: [positive, negative], description: "The file's. In this answer, what is owed to the reinsurer is positive." }
        from: *date
        to: *date
        searched: { type: boolean, description: Whether cessions that were never billed were looked for. }
        notes: *texts
        totals:
          type: array
          items:
            type: object
            required: [reinsurer, name, lines, agree, differ, unknown, not_checked, overpaid_cents, underpaid_cents, never_billed_cents, unknown_cents]
            properties:
              reinsurer: { type: string, description: Its key. It is empty for the lines whose reinsurer is not known. }
              name: *text
              lines: *whole
              agree: *whole
              differ: *whole
              unknown: *whole
              not_checked: *whole
              overpaid_cents: *dollars
              underpaid_cents: *dollars
              never_billed_cents: *dollars
              unknown_cents: *dollars
        findings:
          type: array
          items:
            type: object
            required: [verdict, places, policy, reinsurer, expected_cents, billed_cents, causes, evidence]
            properties:
              verdict: { type: string, enum: [differs, never_billed, unknown, not_checked] }
              places: *texts
              policy_id: { type: integer, format: int64 }
              policy: *text
              reinsurer: *text
              due: *date
              year: *whole
              expected_cents: { type: integer, format: int64, nullable: true }
              billed_cents: { type: integer, format: int64, nullable: true }
              evidence: *texts
              causes:
                type: array
                description: The likeliest first.
                items:
                  type: object
                  required: [code, text]
                  properties:
                    text: *text
                    code:
                      type: string
                      enum: [billed_twice, missed_ending, missed_reduction, missed_rerating, missed_conversion, issue_rating, wrong_rating, flat_extra_ran_on, part_left_out, cession_left_out, wrong_class, wrong_sex, wrong_age, wrong_year, wrong_rate_percent, wrong_at_risk, no_cause_found, not_looked_for, never_set_up, unknown_policy, unknown_reinsurer, unknown_cession, unreadable, part_year, refund, unpriced, nothing_due, may_be_billed]
    ExtractQuestions:
      type: array
      description: What must be accepted before an extract is booked. Unknown and faulty rows are left out, and missing policies stay in force.
      items: { type: string, enum: [older, faulty_rows, unknown_rows, missing_policies] }
    ExtractMapping:
      type: object
      properties:
        headings: { type: object, properties: { number: *text, status: *text, date: *text, face: *text, account: *text, new_number: *text, life: *text } }
        codes: { type: array, items: { type: object, required: [code, status], properties: { code: *text, status: { type: string, enum: [in_force, lapsed, surrendered, expired, died, converted, not_taken, ignored] } } } }
    ExtractCounts:
      type: object
      required: [rows, events, accounts, unknown_rows, faulty_rows, missing_policies]
      properties: { rows: *whole, events: *whole, accounts: *whole, unknown_rows: *whole, faulty_rows: *whole, missing_policies: *whole }
    ExtractAmounts:
      type: array
      description: As previewed. What is owed to the reinsurer is positive.
      items: { type: object, required: [reinsurer, premium_cents, claim_cents], properties: { reinsurer: *text, premium_cents: *dollars, claim_cents: *dollars } }
    ExtractOutcomes:
      type: array
      items:
        type: object
        description: An event, or the cause of there being none. What does not apply is left out.
        properties:
          row: { type: integer, description: "Its number in the sheet, or its place among the rows from 1." }
          policy_id: { type: integer, format: int64 }
          number: *text
          kind: { type: string, enum: [lapse, surrender, expiry, death, first_death, reduction, reinstatement, conversion] }
          date: *date
          face: *dollars
          cause: { type: string, enum: [unknown_policy, unknown_status, unreadable, doubtful_number, listed_twice, no_date, after_as_of, before_issue, after_death, face_rose, missing_rate, needs_approval, passes_retention, differs_on_record, whose_death, number_taken, reversed_by_hand, refused, missing, changed_by_hand] }
          text: *text
    Extract:
      type: object
      required: [id, as_of, decided_by, decided_at, counts, amounts, finished, policies_left, events_passed_over]
      properties: { id: { type: integer, format: int64 }, as_of: *date, decided_by: *person, decided_at: *time, counts: { $ref: "#/components/schemas/ExtractCounts" }, amounts: { $ref: "#/components/schemas/ExtractAmounts" }, finished: *flag, policies_left: *whole, events_passed_over: *whole }
    ExtractResult:
      type: object
      required: [preview, extract, notes]
      properties:
        preview:
          type: object
          nullable: true
          required: [token, questions, counts, amounts, events, problems, unmatched_policy_ids]
          properties:
            token: *text
            questions: { $ref: "#/components/schemas/ExtractQuestions" }
            counts: { $ref: "#/components/schemas/ExtractCounts" }
            amounts: { $ref: "#/components/schemas/ExtractAmounts" }
            events: { $ref: "#/components/schemas/ExtractOutcomes" }
            problems: { $ref: "#/components/schemas/ExtractOutcomes" }
            unmatched_policy_ids: { type: array, items: { type: integer, format: int64 } }
        extract: { nullable: true, allOf: [{ $ref: "#/components/schemas/Extract" }] }
        notes: { <<: *texts, description: How the file was read. }
    PastOfferImport:
      type: object
      required: [id, answers, cases, first_on, last_on, added_by, added_at, taken_back_at]
      properties: { id: { type: integer, format: int64 }, answers: *whole, cases: *whole, first_on: *date, last_on: *date, added_by: *person, added_at: *time, taken_back_at: *timeOrNull }
    PastOfferReceipt:
      type: object
      required: [import, new, unchanged, left_out]
      properties:
        import: { nullable: true, allOf: [{ $ref: "#/components/schemas/PastOfferImport" }] }
        new: *whole
        unchanged: *whole
        left_out: { type: array, items: { type: object, required: [index, reason], properties: { index: *whole, reason: *text } } }
    Claim:
      type: object
      required: [policy_id, died_on, cautions, to_recover_cents, owed_back_cents, shares, steps]
      properties:
        policy_id: *dollars
        died_on: *dateOrNull
        cautions: { <<: *texts, description: "Read these before paying: whom to consult, and what the offers exclude." }
        to_recover_cents: *dollars
        owed_back_cents: *dollars
        shares: { type: array, items: { $ref: "#/components/schemas/ClaimShare" } }
        steps:
          type: array
          items:
            type: object
            required: [number, kind, reinsurer, "on", amount_cents, reverses, note, by, entered_at]
            properties:
              number: *whole
              kind: &claimStepKind { type: string, enum: [consulted, notice_sent, proofs_sent, recovered, paid_back, written_off, reversal] }
              reinsurer: *text
              "on": *date
              amount_cents: *dollars
              reverses: *wholeOrNull
              note: *text
              by: *person
              entered_at: *time
    ClaimShare:
      type: object
      description: Unlike on a statement, what the reinsurer owes is positive.
      required: [policy_id, died_on, reinsurer, status, problem, benefit_cents, interest_cents, expenses_cents, refund_cents, balance_cents,
        received_cents, written_off_cents, duty, consulted_on, notice_sent_on, proofs_sent_on]
      properties:
        policy_id: *dollars
        died_on: *dateOrNull
        reinsurer: *text
        status: { type: string, enum: [to_recover, owed_back, unpriced, not_chased, settled] }
        problem: *textOrNull
        benefit_cents: &owedCents { type: integer, format: int64, nullable: true, description: Null if the share is unpriced. }
        interest_cents: *owedCents
        expenses_cents: *owedCents
        refund_cents: *owedCents
        balance_cents: *owedCents
        received_cents: *dollars
        written_off_cents: *dollars
        duty: { type: string, nullable: true, description: "One of must_consult, below_threshold, treaty_silent and not_contestable." }
        consulted_on: *dateOrNull
        notice_sent_on: *dateOrNull
        proofs_sent_on: *dateOrNull
        exclusions: *texts
        notice: { type: string, description: The letter to this reinsurer. A list leaves out this and the exclusions. }
    NewClaimStep:
      type: object
      required: [kind]
      properties:
        kind: *claimStepKind
        reinsurer: { type: string, description: Required but for a reversal. }
        "on": { <<: *date, description: Required but for a reversal. }
        amount_cents: { <<: *dollars, description: "For recovered, paid_back and written_off." }
        reverses: { type: integer, description: The number of the step that a reversal takes back. }
        note: { <<: *reason, description: Required for a reversal and a write-off. }
        confirmed: { type: boolean, description: "Record a step that was questioned, such as a recovery of more than is owed." }
    NewClaimCosts:
      type: object
      required: ["on"]
      properties:
        "on": *date
        interest_cents: *dollars
        expenses_cents: *dollars
        paid_cents: { <<: *dollars, description: "The death benefit, if it was not the face." }
        note: *reason
        dry_run: *flag
        revision: *whole
        hash: { type: string, description: That of a dry run's effect. }
    Reconsiderations:
      type: object
      required: [policy_id, diary_on, why_not, items]
      properties:
        policy_id: *dollars
        diary_on: *dateOrNull
        why_not: { type: string, nullable: true, description: Why the rating cannot be reconsidered now. }
        reading: { type: string, description: How the reply that was just sent is read. }
        requests: { type: array, items: { type: object, required: [reinsurer, text], properties: { reinsurer: *text, automatic: *flag, text: *text } } }
        items:
          type: array
          items:
            type: object
            required: [number, status, cause, grounds, opened_on, replies, closed_on, reason, decision]
            properties:
              number: *whole
              status: { type: string, enum: [open, policy_ended, rerated, no_change, reversed, withdrawn] }
              cause: &reconsiderationCause { type: string, enum: [diary_date, insured_asked] }
              grounds: *text
              opened_on: *date
              replies: &reconsideredReplies
                type: array
                description: A cession's last is the one that counts.
                items:
                  type: object
                  required: [reinsurer, answer, entered_on]
                  properties: { reinsurer: *text, automatic: *flag, answer: { type: string, enum: [improved, unchanged, declined] }, rating: *rating, rate_percent: *figure, again_on: *date, entered_on: *date }
              closed_on: *dateOrNull
              reason: *text
              decision: { nullable: true, allOf: [{ $ref: "#/components/schemas/ReconsideredDecision" }] }
    ReconsideredDecision:
      type: object
      description: The same record is in the trail, in an entry of the kind policy.reconsidered.
      required: [effective, assumed, from_year, had, ratings, versions, candidates, cessions, replies, rating, override, event, diary, by]
      properties:
        effective: *date
        assumed: *rating
        from_year: { type: integer, description: The first policy year that is priced. }
        had: *rating
        rating: *rating
        recommended: *rating
        override: *flag
        unpriced: { type: string, description: "Why there are no figures, and no recommendation." }
        goal: { type: object, properties: { break_even_year: *whole, margin: *figure, roi: *figure } }
        present: &remainingYears { $ref: "#/components/schemas/RemainingYears" }
        chosen: *remainingYears
        candidates: { type: array, items: *remainingYears }
        ratings: { type: array, items: { type: object, properties: { reinsurer: *text, automatic: *flag, rating: *rating, rate_percent: *figure } } }
        cessions: { type: array, items: { type: object, properties: { reinsurer: *text, automatic: *flag, treaty: *text, ceded: *dollars, rating: *rating, rate_percent: *figure } } }
        replies: *reconsideredReplies
        versions: { type: array, items: *dollars }
        event: { type: integer, description: "The number of the policy's change of rating, or 0." }
        diary: { type: object, properties: { through: *date, next: *date } }
        by: { <<: *dollars, description: The id of the user who decided. }
    RemainingYears:
      type: object
      description: In dollars, for one policy in force when from_year begins. The margin and the break-even year are over its whole life.
      required: [rating, premium, remaining_profit, remaining_premiums, margin, break_even_year, meets_goal]
      properties: { rating: *rating, premium: *figure, remaining_profit: *figure, remaining_premiums: *figure, margin: *figure, break_even_year: *whole, meets_goal: *flag }
    NewReconsideration:
      type: object
      required: [cause]
      properties: { cause: *reconsiderationCause, grounds: { <<: *reason, description: It goes in the request to every reinsurer. } }
    NewReconsideredReply:
      type: object
      required: [reinsurer, words]
      properties:
        reinsurer: *text
        automatic: { type: boolean, description: True for its share in a pool. }
        words: { type: string, description: "Shorthand such as T2, or unchanged, or declined." }
        dry_run: { type: boolean, description: Give the reading and save nothing. }
    ReconsiderationWithdrawal: { type: object, required: [reason], properties: { reason: *reason } }
    ReconsiderationChoice:
      type: object
      required: [assumed]
      properties:
        assumed: *givenRating
        effective: { <<: *date, description: "The first day of any new rating: today, unless it is given." }
        rating: *givenRating
        reason: { <<: *reason, description: Required if the rating is given and is not the one recommended. }
        next_on: { <<: *date, description: The next diary date. }
        hash: { type: string, description: That of a review. The decision is refused if it would now differ. }
    ReconsiderationReview:
      type: object
      required: [hash, summary, decision, lines, warnings]
      properties:
        hash: *text
        summary: *text
        decision: { $ref: "#/components/schemas/ReconsideredDecision" }
        lines: { type: array, items: { $ref: "#/components/schemas/StatementLine" } }
        warnings: *texts
    InboxReceipt:
      type: object
      required: [id, repeated]
      properties: { id: { type: integer }, repeated: { type: boolean } }
    Account:
      type: object
      required: [user, email, disabled]
      properties: { user: *person, email: *text, disabled: *flag }
    Library:
      type: object
      required: [products, reinsurers, pools, impairments]
      properties:
        products:
          type: array
          items:
            type: object
            required: [key, name, classes, plan, class_order, funding]
            properties:
              key: *text
              name: *text
              classes: *texts
              plan: { type: string, enum: [level_term, whole_life, universal_life, last_survivor], description: A last_survivor case has two lives. }
              class_order:
                type: array
                items:
                  type: object
                  required: [class, next, names]
                  properties:
                    class: *text
                    next: { <<: *textOrNull, description: The next dearer class. Null for one that takes tables. }
                    names: { <<: *texts, description: What else the shorthand may call it. }
              funding:
                type: object
                nullable: true
                description: The defaults for a case. Null except on universal_life and last_survivor.
                required: [option, premium_years, funded_to_age]
                properties:
                  option: { type: string, enum: [level, increasing], description: Of the death benefit. }
                  premium_years: { <<: *wholeOrNull, description: Null when premiums are paid throughout. }
                  funded_to_age: *whole
        reinsurers:
          type: array
          items:
            type: object
            required: [key, name, products]
            properties: { key: *text, name: *text, products: { <<: *texts, description: The keys of those that its open treaties cover. } }
        pools:
          type: array
          description: Automatic cover. A treaty with an automatic limit of its own is listed as a pool of one.
          items:
            type: object
            required: [key, name, basis, products, members]
            properties:
              key: *text
              name: *text
              basis: { type: string, enum: [excess, first_dollar], description: "What it takes: the excess over retention, or a share from the first dollar." }
              products: { <<: *texts, description: The keys of the open products that it covers. }
              members:
                type: array
                items:
                  type: object
                  required: [key, name, percent]
                  properties: { key: *text, name: *text, percent: { <<: *figure, description: Of what the pool takes. } }
        impairments:
          type: array
          items:
            type: object
            required: [code, name, words]
            properties: { code: *text, name: *text, words: { <<: *texts, description: Other ways of writing it. } }
    LifeRating:
      type: object
      properties: &lifeRating
        percent: { <<: *figure, minimum: 10, maximum: 5000, description: "Of standard mortality: 100 is standard, and each table adds 25. Required unless the life is uninsurable." }
        flat_extras:
          type: array
          items: { type: object, required: [per_thousand, years], properties: { per_thousand: *figure, years: { type: integer, description: 0 is for life. } } }
        class: { type: string, description: "Absent for the usual one: that applied for in an own rating, and the own rating's in any other. A table rating is on the last class of its chain." }
        uninsurable: { type: boolean, description: "In place of a percent and flat extras, on one of two lives." }
    Rating:
      type: object
      description: On two lives it is the first life's, and holds the second's.
      properties:
        <<: *lifeRating
        second: { $ref: "#/components/schemas/LifeRating" }
    GivenRating:
      description: A rating in parts, or in an underwriter's shorthand, such as T2 smoker, or for two lives M T4 NT / F Std NT.
      nullable: true
      oneOf: [*rating, { type: string, example: T4 + $5/M x 3 }]
    State:
      type: string
      enum: [draft, shopped, awaiting_approval, decided, accepted, kept_in_full, in_force, lapsed, claimed, not_taken, withdrawn, all_declined, postponed, expired]
    Step:
      type: string
      enum: [answer_breach, check_reading, check_offer, check_automatic_cover, finish_correction, shop, send_requirements, send_papers, reconfirm, choose_alternative, decide, decide_again, await_reply, await_final_offer,
        await_postponement, get_extension, shop_or_close, approve, record_consent, accept, put_in_force, diary_date]
    Warning:
      type: object
      description: Each code but reading_in_doubt, class_unsupported, consent_missing, capacity_exceeded and papers_unsent bars acceptance, except retention_exceeded on a correction that keeps less. After acceptance none bars putting in force, so read them before that.
      required: [code, reinsurer, text]
      properties:
        code: { type: string, enum: [retention_exceeded, automatic_cover_in_doubt, offer_not_final, offer_changed, offer_struck_out, struck_terms_kept, needs_reconfirming, reading_in_doubt, class_unsupported, consent_missing, capacity_exceeded, papers_unsent] }
        reinsurer: *textOrNull
        text: *text
    Breach:
      type: object
      description: More kept on the life than the case's limit allows, found once the case was accepted or in force.
      required: [found_at, kept, limit, answered_at, answered_by]
      properties:
        found_at: *time
        kept: *dollars
        limit: *dollars
        answered_at: { <<: *timeOrNull, description: Null while it is open. }
        answered_by: { nullable: true, allOf: [*person], description: Null too where the desk closed it because its figures no longer held. }
        life: { type: string, enum: [first, second], description: Given only for a case on two lives. }
    DiaryDate:
      type: object
      required: ["on", reason, reinsurer]
      properties: { "on": *date, reason: { type: string, enum: [postponement_ends, reconsideration, case_expired] }, reinsurer: *textOrNull }

    Case:
      type: object
      required: [ref, revision, state, life_id, name, birth, sex, application, product, class, face, applied_on, policy_date, own_rating, actual_rating,
        actual_reason, other_cover, other_cover_known, impairment, impairment_code, agent, underwriter, opened_at, policy_number, issued_on, ended_on, offers, decision, decision_count, notices,
        next_steps, warnings, retention_breaches, diary, second_life_id, second_name, second_birth, second_sex, second_class, option, premium_years,
        funded_to_age, missing_consents]
      properties:
        ref: *text
        revision: { type: integer, description: Rises with each change but for mail and erasure. }
        state: { $ref: "#/components/schemas/State" }
        life_id: { type: integer, format: int64 }
        name: *text
        birth: { <<: *dateOrNull, description: Null once the life is erased. }
        sex: &sex { type: string, enum: [male, female] }
        application: *text
        product: *text
        class: *text
        face: *dollars
        applied_on: *date
        policy_date: *date
        own_rating: { <<: *ratingOrNull, description: Null when the insurer would decline. }
        actual_rating: { <<: *ratingOrNull, description: Null unless someone has changed the default. }
        actual_reason: *text
        other_cover: *dollars
        other_cover_known: { type: boolean, description: "If false, an other_cover of 0 means only that nobody has given the figure." }
        impairment: *text
        impairment_code: { type: string, description: "The main impairment, from the library's list, or empty." }
        agent: *text
        underwriter: *person
        opened_at: *time
        policy_number: *text
        issued_on: *dateOrNull
        ended_on: { <<: *dateOrNull, description: Of a lapse or a death. }
        offers: { type: array, items: { $ref: "#/components/schemas/Offer" } }
        decision: { nullable: true, allOf: [{ $ref: "#/components/schemas/Decision" }], description: The one that stands or awaits approval. }
        decision_count: *whole
        notices: { type: array, items: { $ref: "#/components/schemas/Notice" } }
        next_steps: { type: array, description: "What it waits for, the most pressing first. An open case always has one.", items: { $ref: "#/components/schemas/Step" } }
        warnings: { type: array, description: What has gone wrong under the decision that stands., items: { $ref: "#/components/schemas/Warning" } }
        retention_breaches: { type: array, items: { $ref: "#/components/schemas/Breach" } }
        diary: { type: array, description: The dates that nobody has dealt with., items: { $ref: "#/components/schemas/DiaryDate" } }
        second_life_id: { type: integer, format: int64, nullable: true, description: This and the next four are null on one life. }
        second_name: *textOrNull
        second_birth: *dateOrNull
        second_sex: { <<: *textOrNull, description: male or female. }
        second_class: *textOrNull
        option: { <<: *textOrNull, description: "level or increasing. This and the next two are null for the product's default, and except on universal life." }
        premium_years: *wholeOrNull
        funded_to_age: *wholeOrNull
        pool: { type: string, description: "The pool that takes part of the case while the rest is shopped. Otherwise left out." }
        shopping_warning: { type: string, description: "Only in the answer to a call that sent the case out, if that gave up automatic cover. It is the warning that stood just before." }
        missing_consents: { <<: *texts, description: The keys of the reinsurers whose consent to the issue rating is needed and not on record. }
    CasePage:
      type: object
      required: [items, next_cursor, as_of]
      properties:
        items: { type: array, items: { $ref: "#/components/schemas/Case" } }
        next_cursor: *next
        as_of: { type: string, description: "Once you have read every page, send it as changed_after to get what has changed since." }
    NewCase:
      type: object
      required: [name, birth, sex, product, class, face, own_rating]
      properties:
        <<: &application
          name: { type: string, maxLength: 200 }
          birth: *date
          sex: *sex
          application: { type: string, maxLength: 50, description: Your own number for it. No two cases share one. }
          product: { type: string, description: Its key. }
          class: { type: string, description: The one applied for. }
          face: { <<: *dollars, minimum: 10000 }
          applied_on: { <<: *date, description: Its rates apply. Today if not given. }
          policy_date: { <<: *date, description: Sets the age. The application date if not given. }
          own_rating: *givenRating
          actual_rating: *givenRating
          actual_reason: { <<: *reason, description: Required with an actual rating. }
          other_cover: { <<: *dollars, description: In force and applied for with other companies. }
          other_cover_known: { type: boolean, description: "True confirms that an other_cover of 0 is none, which automatic cover needs. A figure above 0 is known without it." }
          impairment: { type: string, maxLength: 1000 }
          impairment_code: { type: string, description: "The main impairment, by its code in the library's list. Empty takes the code away." }
          agent: { type: string, maxLength: 200 }
          second_name: { type: string, maxLength: 200, description: "This and the next three are required on a last_survivor product, and refused on any other." }
          second_birth: *date
          second_sex: *sex
          second_class: *text
          second_life_id: { type: integer, format: int64, description: "The life on file that the second is, whose name, birth and sex it must give. In a PATCH it puts that person in place of the second life." }
          option: { type: string, enum: [level, increasing, ""], description: "Of the death benefit. This and the next two are for universal life, and are the product's if empty or not given." }
          premium_years: { type: integer, minimum: 0, description: "0 is the product's default. More years than the policy lasts, such as 121, is throughout." }
          funded_to_age: { type: integer, minimum: 0, description: On two lives it is the younger's. 0 is the product's default. }
        namesake: { type: boolean, description: This is not the person on file with the same name and birth date. }
        life_id: { type: integer, format: int64, description: "The life on file that it is for, whose name, birth and sex it must give." }
        second_namesake: *flag
        underwriter: { type: string, description: The email of the underwriter whose queue it joins. The token's owner if not given. }
        reinsurers: { <<: *texts, description: The keys of those that it is sent to now. }
      description: An own_rating of null means that the insurer would decline.
      example: { name: Sam Sample, birth: "1981-01-10", sex: male, product: term-20, class: nonsmoker, face: 2000000, own_rating: T4, reinsurers: [alder, elm] }
    Amendment:
      type: object
      properties:
        <<: *application
        # Without x-omitempty, a generated client sends null for a rating that it was not asked to change.
        own_rating: { nullable: true, x-omitempty: true, allOf: [*givenRating], description: Null means that the insurer would decline. }
        actual_rating: { nullable: true, x-omitempty: true, allOf: [*givenRating], description: Null goes back to the default. }
        would_decline: { type: boolean, description: "Does what a null own_rating does, for a client that cannot send one." }
        default_actual_rating: { type: boolean, description: Does what a null actual_rating does. }
        remove_second_life: { type: boolean, description: Does what a null in each of the second life's fields does. The product and the ratings must change with it. }
        second_namesake: { type: boolean, description: "Puts a new person on the case as its second life, even if someone on file has the same details." }
        revision: *revision
    Closing:
      type: object
      required: [outcome]
      properties:
        outcome: { type: string, enum: [not_taken, withdrawn, all_declined, postponed, lapsed, claimed] }
        "on": { <<: *date, description: Of a lapse or a death. Today if not given. }
        first_to_die: { type: string, enum: [first, second], description: "For a claim on two lives. Without it, a first death that is not on record gets the claim's date, and a note that says so." }
        first_death_on: { <<: *date, description: Goes with first_to_die. }
        reason: *reason
        revision: *revision
    BillingStart:
      type: object
      required: [month, chosen_by, chosen_at, waiting]
      properties:
        month: { type: string, nullable: true, description: "Such as 2026-11, or null until it is chosen." }
        chosen_by: { type: string, nullable: true }
        chosen_at: { type: string, nullable: true, format: date-time }
        waiting: { type: integer, description: The policies that have yet to be billed from it. }
    FirstMonth:
      type: object
      required: [month]
      properties:
        month: { type: string, description: Such as 2026-11. }
    Life:
      type: object
      required: [id, name, birth, sex, merged_into, kept, cases, policies, over_retention, numbers_on_file_twice, over_capacity]
      properties:
        id: { type: integer, format: int64 }
        name: *text
        birth: *dateOrNull
        sex: *sex
        merged_into: { type: integer, format: int64, nullable: true, description: The life that this one proved to be. }
        kept: { <<: *dollars, description: In force and pending. }
        cases: *texts
        policies: { type: array, items: { $ref: "#/components/schemas/Holding" } }
        over_retention:
          type: array
          description: Each case whose limit is passed, counting what was kept before it. Approved means by an override or an answer.
          items: { type: object, required: [case, kept, limit, approved], properties: { case: *text, kept: *dollars, limit: *dollars, approved: *flag } }
        numbers_on_file_twice: { <<: *texts, description: Policy numbers that are also on file in other letter case. }
        over_capacity:
          type: array
          description: Each reinsurer that holds more than its capacity, as after a merge, with the cases that rest on that capacity.
          items: { type: object, required: [reinsurer, held, cases], properties: { reinsurer: *text, held: *dollars, cases: *texts } }
    ListedLife:
      type: object
      required: [id, name, birth, sex, kept, case_count, policy_numbers]
      properties: { id: { type: integer, format: int64 }, name: *text, birth: *date, sex: *sex, kept: *dollars, case_count: *whole, policy_numbers: *texts }
    LifePage: { type: object, required: [items, next_cursor], properties: { items: { type: array, items: { $ref: "#/components/schemas/ListedLife" } }, next_cursor: *next } }
    ListedPolicy:
      type: object
      required: [id, policy_number, status, issued_on, ended_on, face, kept, has_terms, erased, names, unpriced]
      properties:
        <<: &policyHead
          id: { type: integer, format: int64 }
          policy_number: { <<: *textOrNull, description: Null once a life is erased. }
          status: { type: string, enum: [in_force, ended, claimed, not_taken, being_corrected], description: A list shows one that is being corrected as in force. }
          issued_on: *dateOrNull
          ended_on: *dateOrNull
          face: *dollars
          kept: *dollars
          has_terms: { type: boolean, description: "Without terms it is on file only for its retention, and takes no events." }
          erased: *flag
        names: *texts
        unpriced: *flag
    PolicyPage: { type: object, required: [items, next_cursor], properties: { items: { type: array, items: { $ref: "#/components/schemas/ListedPolicy" } }, next_cursor: *next } }
    PolicyRecord:
      type: object
      required: [id, policy_number, status, issued_on, ended_on, face, kept, has_terms, erased, revision, case, lives, policy_date, issue_rating, ended_by,
        awaits_first_month, bill_from, cessions, events, accounts, lines, next_due]
      properties:
        <<: *policyHead
        revision: { type: integer, description: The number of its events. }
        case: *textOrNull
        lives: { type: array, items: { type: object, required: [id, name, birth, sex], properties: { id: { type: integer, format: int64 }, name: *text, birth: *dateOrNull, sex: *sex } } }
        policy_date: *dateOrNull
        issue_rating: *ratingOrNull
        ended_by: { <<: *textOrNull, description: "One of lapse, surrender, expiry and death." }
        awaits_first_month: { type: boolean, description: Nothing is billed until a manager chooses the first month. }
        bill_from: { <<: *dateOrNull, description: What was due before this was billed elsewhere. }
        cessions:
          type: array
          description: The rating is the reinsurer's own. One that has ended keeps its last amounts.
          items:
            type: object
            required: [reinsurer, name, automatic, reference, rating, ceded, at_risk, until]
            properties: { reinsurer: *text, name: *text, automatic: *flag, reference: *text, rating: *rating, ceded: *dollars, at_risk: *dollars, until: *dateOrNull }
        events: { type: array, items: { $ref: "#/components/schemas/PolicyEvent" } }
        accounts: { type: array, items: { type: object, required: ["on", account_cents], properties: { "on": *date, account_cents: { type: integer, format: int64 } } } }
        lines: &policyLines { type: array, items: { $ref: "#/components/schemas/StatementLine" } }
        next_due:
          type: object
          nullable: true
          description: The next anniversary that the desk bills, if nothing happens before it. With expires, the term runs out then, and nothing is due.
          required: ["on", expires, lines]
          properties: { "on": *date, expires: *flag, lines: *policyLines }
    PolicyEvent:
      type: object
      description: It has only the details of its kind.
      required: [number, kind, "on", by, entered_at, note, reversed_by]
      properties:
        number: *whole
        kind: { type: string, enum: [lapse, surrender, expiry, reduction, reinstatement, conversion, death, correction, rerating, claim_costs, reversal] }
        "on": *date
        by: { nullable: true, allOf: [*person] }
        entered_at: *time
        note: *text
        reversed_by: *wholeOrNull
        reverses: *whole
        extract: { type: integer, format: int64, description: The extract that implied it. }
        face: *dollars
        life: *whole
        cash_value_cents: { type: integer, format: int64 }
        approvals: *texts
        product: *text
        new_number: *text
        former_number: *text
        issue_rating: *rating
        ratings: { type: array, items: { type: object, required: [reinsurer, rating], properties: { reinsurer: *text, automatic: *flag, rating: *rating } } }
        interest_cents: { type: integer, format: int64 }
        expenses_cents: { type: integer, format: int64 }
        corrected: &policyChanges { type: array, items: { type: object, required: [field, before, after], properties: { field: *text, before: *text, after: *text } } }
    PolicyStep:
      type: object
      required: [recorded, effect, policy]
      properties:
        recorded: { type: boolean, description: False on a dry run. }
        effect:
          type: object
          nullable: true
          description: What the check page shows. Null when an Idempotency-Key is replayed.
          required: [hash, changes, lines, warnings]
          properties: { hash: *text, changes: *policyChanges, lines: *policyLines, warnings: *texts }
        policy: { $ref: "#/components/schemas/PolicyRecord" }
    Holding:
      type: object
      required: [policy, face, kept]
      properties: { policy: { type: string, maxLength: 50 }, face: *dollars, kept: *dollars, ended: *dateOrNull }
    Papers:
      type: object
      required: [items]
      properties:
        items: { type: array, items: { $ref: "#/components/schemas/Paper" } }
    Paper:
      type: object
      required: [number, name, bytes, sha256, added_by, added_at, withdrawn_at, withdrawn_reason, held_back, sent, owed_to]
      properties:
        number: *whole
        name: { type: string, description: Empty once erased. }
        bytes: *whole
        sha256: { type: string, description: Empty once erased. }
        added_by: *person
        added_at: *time
        withdrawn_at: *timeOrNull
        withdrawn_reason: *text
        held_back: { type: string, description: "Why it is in no package, or empty." }
        sent: { type: array, items: { type: object, required: [reinsurer, sent_on], properties: { reinsurer: *text, sent_on: *date } } }
        owed_to: { <<: *texts, description: The reinsurers that must still be sent it as later evidence. }
    QuickQuote:
      type: object
      description: With no own rating, the insurer would decline.
      required: [product, age, sex, class, face]
      properties: { product: *text, age: *whole, sex: *sex, class: *text, face: *dollars, own_rating: *givenRating, impairment_code: *text }
    ForecastIssue:
      type: object
      nullable: true
      required: [issue_rating, first_year_premium]
      properties: { issue_rating: *rating, first_year_premium: *figure }
    ForecastSpread:
      type: object
      nullable: true
      description: Low, median and high are the 10th, 50th and 90th percentiles by premium, of the draws that are placed. They are null if under ten are.
      required: [no_placement, low, median, high, mean_pv_profit]
      properties:
        no_placement: *figure
        low: &forecastIssue { $ref: "#/components/schemas/ForecastIssue" }
        median: *forecastIssue
        high: *forecastIssue
        mean_pv_profit: *figureOrNull
    ForecastChange:
      type: object
      nullable: true
      description: Four probabilities, and the mean fall in the first year's premium where the rating is lower.
      required: [lower_rating, higher_rating, gains_placement, loses_placement, mean_saving]
      properties: { lower_rating: *figure, higher_rating: *figure, gains_placement: *figure, loses_placement: *figure, mean_saving: *figure }
    ForecastReinsurer:
      type: object
      required: [reinsurer, name, impairment_cases, all_cases, figures, advice]
      properties:
        reinsurer: *text
        name: *text
        impairment_cases: *whole
        all_cases: *whole
        figures:
          type: object
          nullable: true
          description: Null where its history is thin, or its offer could not be priced. Only wins allows for the replies that are in.
          required: [decline, low_percent, median_percent, high_percent, wins]
          properties: { decline: *figure, low_percent: *figure, median_percent: *figure, high_percent: *figure, wins: *figure }
        advice:
          type: object
          nullable: true
          description: Adds is what asking it adds to asking those before it in the list.
          required: [ask, reason, adds]
          properties: { ask: *flag, reason: *text, adds: &forecastChange { $ref: "#/components/schemas/ForecastChange" } }
    Forecast:
      type: object
      description: Shopping is the outcome of asking those that are advised. Waiting is that of the awaited replies, beside today's recommendation.
      required: [withheld, note, cautions, draws, shopping, waiting, automatic, unasked, awaited]
      properties:
        withheld: { type: string, nullable: true, description: "Why there are no figures: thin_history, beyond_history, two_lives, not_priced or nothing_open." }
        note: *text
        cautions: *texts
        draws: *whole
        shopping: &forecastSpread { $ref: "#/components/schemas/ForecastSpread" }
        waiting: { type: object, nullable: true, required: [outcome, change], properties: { outcome: *forecastSpread, change: *forecastChange } }
        automatic:
          type: object
          nullable: true
          description: Null with no pool. The issue is that of ceding it all automatically, and shopping is set beside that.
          required: [pool, qualifies, barred_by, issue, shopping]
          properties: { pool: *text, qualifies: *text, barred_by: *texts, issue: *forecastIssue, shopping: *forecastChange }
        unasked: &forecastReinsurers { type: array, items: { $ref: "#/components/schemas/ForecastReinsurer" } }
        awaited: *forecastReinsurers
    AgentLetter:
      type: object
      required: [text, stands, masked]
      properties:
        text: *text
        stands: { type: boolean, description: "False when the letter takes the terms back, or warns against relying on them." }
        masked: { type: boolean, description: A reinsurer's name was taken out of a condition or an exclusion. }
    Notice:
      type: object
      required: [number, kind, reinsurer, written_at, sent_on, cancelled, mail]
      properties:
        number: *whole
        kind: { type: string, enum: [submission, revision, chaser, acceptance, close_out, withdrawal] }
        reinsurer: *text
        written_at: *time
        sent_on: { <<: *dateOrNull, description: Null until it has been mailed or marked as sent. }
        cancelled: *flag
        mail: { <<: *textOrNull, description: "queued, sent, failed or dropped. Null for a notice that has no mail." }
        text: { type: string, description: Only when the notice is asked for by itself. }

    Offer:
      type: object
      required: [reinsurer, name, sent_at, standing, needs_reconfirming, replies, earlier_replies, counting_reply, alternatives, conditions]
      properties:
        reinsurer: *text
        name: *text
        sent_at: *time
        standing: { type: string, enum: [waiting, final, conditional, expired, declined, postponed, requirements, no_capacity] }
        needs_reconfirming: *flag
        replies: { type: array, description: "Each version. The last one counts, unless it is struck out or is one of two alternatives.", items: { $ref: "#/components/schemas/Reply" } }
        earlier_replies: { type: array, description: Those filed after a later one had come in. None counts., items: { $ref: "#/components/schemas/Reply" } }
        counting_reply: { <<: *wholeOrNull, description: "The number of the version that counts, from 1. Null with none, and until one of two alternatives is chosen." }
        alternatives: { type: array, items: *whole, description: "The numbers of two versions that are both on offer, or empty." }
        conditions:
          type: array
          description: Those of the offer that counts.
          items:
            type: object
            required: [text, met_at, met_by]
            properties: { text: *text, met_at: *timeOrNull, met_by: { nullable: true, allOf: [*person] } }
    OfferPage: { type: object, required: [items, next_cursor], properties: { items: { type: array, items: { $ref: "#/components/schemas/Offer" } }, next_cursor: *next } }
    Reply:
      type: object
      required: [kind, rating, conditional, class, rate_percent, capacity, postpone_months, words, reading, received_at, expires, entered_by,
        postpone_until, reconsider_months, reconsider_on, conditions, exclusions, followed_up_at, reading_in_doubt, struck]
      properties:
        kind: &kind { type: string, enum: [offer, decline, postpone, requirements, no_capacity] }
        rating: *ratingOrNull
        conditional: *flag
        class: { <<: *textOrNull, description: The first life's. Null for the one applied for. The second life's is in the rating. }
        rate_percent: { <<: *figureOrNull, description: Of the treaty's rates. Null for all of them. }
        capacity: { <<: *dollars, nullable: true, description: Null for the treaty's. }
        postpone_months: *wholeOrNull
        words: { type: string, description: As given. }
        reading: { type: string, description: As the desk understood it. }
        received_at: *time
        expires: *dateOrNull
        entered_by: *person
        postpone_until: *dateOrNull
        reconsider_months: *wholeOrNull
        reconsider_on: *dateOrNull
        conditions: { <<: *texts, description: "What a conditional offer, or a reply of requirements, waits for." }
        exclusions: { <<: *texts, description: They are not priced. }
        followed_up_at: { <<: *timeOrNull, description: "When you sent what it asked for, or asked again." }
        reading_in_doubt: { type: boolean, description: "An earlier release read its words, which would now be read differently." }
        struck: { type: object, nullable: true, required: [at, by, reason], properties: { at: *time, by: *person, reason: *text } }
    NewReply:
      type: object
      description: >-
        Give words alone, and they are read as shorthand, where a revision keeps the capacity, class, share of rates and exclusions
        that it does not mention. Or give a kind with its fields, which are then all of its terms, and any words are only kept.
        A reply received before the last one is refused as stale, unless it gives late, or gives the revision and so corrects that one.
      properties:
        words: *text
        kind: *kind
        rating: *givenRating
        conditional: { type: boolean, description: Subject to requirements. }
        class: { type: string, description: The first life's. The rating may give it instead. }
        rate_percent: { <<: *figure, minimum: 10, maximum: 500 }
        capacity: { <<: *dollars, minimum: 1000 }
        postpone_months: { type: integer, minimum: 1, maximum: 120 }
        postpone_until: *date
        reconsider_months: { type: integer, minimum: 1, maximum: 120 }
        reconsider_on: *date
        conditions: { <<: *texts, maxItems: 20 }
        exclusions: { <<: *texts, maxItems: 20 }
        late: { type: string, enum: [for_the_record, correction], description: What is meant by a reply that was received before the one that counts. }
        alternative: { type: string, enum: [another, replaces_both], description: "The offer stands beside the one that counts, or replaces two alternatives. Either way it keeps none of their exclusions." }
        received_at: { <<: *time, description: Now if not given. }
        expires: { <<: *date, description: "If not given, a revision keeps the last unexpired offer's, and any other has the treaty's days to accept." }
        reconfirms: { type: boolean, description: The reply is on the case as it now stands. }
        revision: *revision
      example: { words: "T4 + $5/M x 3, up to $5M" }

    Terms:
      type: object
      required: [issue_rating]
      properties:
        issue_rating: *givenRating
        reduced_commission: *flag
        reinsurers: { <<: *texts, description: Keys. With none the whole face is kept. }
        retained: { <<: *dollars, description: "Required when anything is ceded, unless the amounts are by hand." }
        ceded: { type: array, items: *dollars, description: "Amounts by hand, one for each of the reinsurers in their order. The rest of the face is kept." }
    CoverTest:
      type: object
      required: [code, outcome, text]
      properties:
        code: { type: string, description: "own_rating, retention, binding_limit, jumbo_limit, look_back or terms; or to confirm, normal_underwriting, residence, not_shopped_outside or no_duplicate." }
        outcome: { type: string, enum: [passed, failed, cannot_be_made, awaits_confirmation] }
        text: *text
    AutomaticCover:
      type: object
      required: [pools, shopping_warning, warnings, revision]
      properties:
        pools:
          type: array
          description: "The best first. Empty if the product has none, or the case is closed or was decided without one."
          items:
            type: object
            required: [pool, name, qualifies, taken, tests, retained, ceded, to_shop, shaved, worksheet, placement]
            properties:
              pool: *text
              name: *text
              qualifies: { type: string, enum: [wholly, partly, nothing_to_cede, "no"], description: Once the confirmations are given. }
              taken: { type: boolean, description: "The case has taken it, or its decision cedes to it." }
              tests: { type: array, items: { $ref: "#/components/schemas/CoverTest" } }
              retained: &ifQualified { type: integer, format: int64, nullable: true, description: Dollars. Null unless it qualifies. }
              ceded: *ifQualified
              to_shop: *ifQualified
              shaved: { type: boolean, description: The pool lets the life be issued at standard. }
              worksheet: { <<: *textOrNull, description: The hash that placing it must name. Null unless the pool can take the whole case now. }
              placement: { nullable: true, allOf: [{ $ref: "#/components/schemas/Placement" }] }
        shopping_warning: { <<: *textOrNull, description: What sending the case to a reinsurer would give up. }
        warnings: { <<: *texts, description: About the case. }
        revision: { type: integer }
    PoolChoice:
      type: object
      properties: &poolChoice
        pool: { type: string, description: "Left out, it is the first that the case's automatic cover lists." }
        confirmed: { <<: *texts, description: The code of each test that awaits confirmation. }
        revision: { type: integer, description: The answer is 409 if the case's terms have changed since. }
    AutomaticPlacement:
      type: object
      required: [worksheet]
      properties:
        <<: *poolChoice
        worksheet: { type: string, description: From the case's automatic cover. }
        reason: { type: string, description: A comment. }
    Recommendation:
      type: object
      required: [worksheet, summary, terms, warnings, offers, result, class_warning, upgrade_change, exclusions, alternatives, revision]
      properties:
        worksheet: { <<: *textOrNull, description: The hash that a decision must name. Null when the case cannot be priced. }
        summary: { type: string, description: "The recommendation in words, or why there is none." }
        terms: { nullable: true, allOf: [{ $ref: "#/components/schemas/Terms" }], description: What is recommended. }
        warnings: { <<: *texts, description: About the case. Those about the terms are in result.recommendation.warnings. }
        offers: *offerRefs
        result: { nullable: true, allOf: [{ $ref: "#/components/schemas/Result" }] }
        class_warning: { <<: *textOrNull, description: As a what-if gives it for the recommended terms. }
        upgrade_change: { <<: *textOrNull, description: How the upgrade from v1.0.0 changed what is recommended on this open case. }
        exclusions: { <<: *texts, description: A sentence for each recommended offer that has any. }
        revision: { type: integer, description: "The case's, for a decision to name." }
        alternatives:
          type: array
          description: What each of a reinsurer's two alternatives would make of the recommendation.
          items: { type: object, required: [reinsurer, name, reply, summary], properties: { reinsurer: *text, name: *text, reply: *whole, summary: *text } }
    PricedOffer:
      type: object
      description: A result calls a reinsurer by name. This gives its key, and the version of its reply, from 1.
      required: [reinsurer, name, reply]
      properties: { reinsurer: *text, name: *text, reply: *whole, automatic: &automatic { type: boolean, description: "True for a pool's member, which made no reply. Otherwise left out." } }
    Result:
      type: object
      description: As `facdesk place` prints it.
      required: [engine, method, recommendation, methods, offers, keep_all, search]
      properties:
        engine: *whole
        method: { type: string, enum: [aggressive, conservative, compromise] }
        recommendation: *placementOrNull
        methods:
          type: object
          required: [aggressive, conservative, compromise]
          properties: { aggressive: *placementOrNull, conservative: *placementOrNull, compromise: *placementOrNull }
        offers: { type: array, items: { $ref: "#/components/schemas/OfferResult" } }
        keep_all: { type: object, required: [allowed, reason], properties: { allowed: *flag, reason: *text } }
        search:
          type: array
          items:
            type: object
            required: [goal, full, reduced]
            properties: { goal: *whole, full: &attempts { type: array, items: { $ref: "#/components/schemas/Attempt" } }, reduced: *attempts }
    Attempt:
      type: object
      required: [reinsurers, issue_rating, retained, pv_profit, best]
      properties: { reinsurers: *texts, issue_rating: *rating, retained: *dollars, pv_profit: *figure, best: *flag }
    OfferResult:
      type: object
      required: [reinsurer, rating, implied_percent, tables_absorbed, cost, allowed, ceiling, needs, verdict, reason]
      properties:
        reinsurer: { type: string, description: Its name. }
        rating: *rating
        implied_percent: { <<: *figureOrNull, description: The mortality that its rates amount to. Null for coinsurance. }
        tables_absorbed: { <<: *figureOrNull, description: Null too for an offer in another class than the actual one. }
        cost: { <<: *figure, description: The present value of its premiums were the whole face ceded. }
        allowed: { type: array, nullable: true, items: *dollars, description: The least and the most that may be kept. }
        ceiling: *ratingOrNull
        needs: { type: object, required: [full, reduced], properties: { full: *ratingOrNull, reduced: *ratingOrNull } }
        verdict: { type: string, enum: [recommended, unusable, misses_goal, above_ceiling, higher_rating, less_profit, reduces_commission, came_later, awaits_excess] }
        automatic: *automatic
        reason: *text
        split_reason: { type: string, description: Why an offer that cannot be used alone did not win in a split either. Absent otherwise. }
    Placement:
      type: object
      required: [step, goal, issue_rating, reduced_commission, reinsurer, retained, cessions, retention_range, pv_profit, margin, roi, other_roi_roots,
        break_even_year, first_year_premium, warnings]
      properties:
        step: { <<: *textOrNull, description: "initial, rating_increase, reduced_commission or retain." }
        goal: { <<: *wholeOrNull, description: The first goal met from 0. }
        issue_rating: *rating
        reduced_commission: *flag
        reinsurer: { <<: *textOrNull, description: The name of the first of the cessions. }
        retained: *dollars
        cessions:
          type: array
          items: { type: object, required: [reinsurer, ceded], properties: { reinsurer: { type: string, description: Its name. }, ceded: *dollars, needs_consent: *flag, automatic: *automatic } }
        retention_range: { type: array, nullable: true, items: *figure, description: Shares of the face. }
        pv_profit: *figure
        margin: *figure
        roi: *figureOrNull
        other_roi_roots: { type: array, items: *figure }
        break_even_year: *wholeOrNull
        first_year_premium: *figure
        by_hand: { type: boolean, description: The amounts were given by hand. }
        warnings: *texts
    Choice:
      type: object
      required: [worksheet, summary, placement, override, cost, breaches, needs_approval, warnings, exclusions, revision]
      properties:
        <<: &choice
          worksheet: *text
          summary: *text
          placement: { $ref: "#/components/schemas/Placement" }
          override: *flag
          cost: { <<: *figureOrNull, description: The profit given up against the recommendation. }
          breaches: { <<: *texts, description: The limits that the terms break. }
          breach_codes: { <<: *texts, description: "A code for each of them, such as retention_limit. Decisions made by v1.0.0 have none." }
          needs_approval: *flag
          class_warning: { <<: *textOrNull, description: "The issue class is in neither the own rating's chain nor a winner's. Answer it with confirms_class." }
        warnings: { <<: *texts, description: About the case. Those about the terms are in placement.warnings. }
        exclusions: { <<: *texts, description: "A sentence for each offer that the terms use, if it has any." }
        revision: { type: integer, description: "The case's, for a decision to name." }
    NewDecision:
      type: object
      required: [worksheet]
      properties:
        worksheet: { type: string, description: From the recommendation. }
        revision: { type: integer, description: "From the recommendation. The answer is 409 if an offer's exclusions have changed since, or a reply has been struck out or an alternative chosen. Required when two alternatives differ only in their exclusions." }
        terms: { $ref: "#/components/schemas/Terms" }
        reason: { <<: *reason, description: Required when the terms are not those recommended. }
        breaches: { <<: *texts, description: "Each breach that what-if listed for the terms, by its code or word for word." }
        confirms_class: { type: boolean, description: "Answers a class_warning. Without it the decision is still made, and is flagged for review." }
    Decision:
      type: object
      required: [number, status, issue_rating, reduced_commission, retained, cessions, profit_cents, worksheet, override, reason, decided_by, decided_at,
        approved_by, approved_at, accepted_on, place_by, ended_at, end_cause, consents]
      properties:
        number: *whole
        status: { type: string, enum: [awaiting_approval, standing, rejected, ended] }
        issue_rating: *rating
        reduced_commission: *flag
        retained: *dollars
        cessions:
          type: array
          items:
            type: object
            required: [reinsurer, name, reply, ceded, reference]
            properties: { reinsurer: *text, name: *text, reply: *whole, ceded: *dollars, reference: *text, automatic: *automatic, exclusions: { <<: *texts, description: Left out when the offer has none. } }
        profit_cents: { type: integer, format: int64 }
        worksheet: *text
        override: *flag
        reason: *text
        decided_by: *person
        decided_at: *time
        approved_by: { nullable: true, allOf: [*person] }
        approved_at: *timeOrNull
        accepted_on: *dateOrNull
        place_by: *dateOrNull
        ended_at: { <<: *timeOrNull, description: Null while it stands. }
        end_cause: *text
        pool: { type: string, description: That of its automatic cessions. Left out when it has none. }
        consents:
          type: array
          description: Those on record.
          items: { type: object, required: [reinsurer, "on", note, recorded_by], properties: { reinsurer: *text, "on": *date, note: *text, recorded_by: *person } }
        record:
          type: object
          description: Only when the decision is asked for by itself.
          required: [trail_seq, worksheet, summary, placement, override, cost, breaches, needs_approval, offers, result, judgement]
          properties:
            <<: *choice
            trail_seq: { type: integer, format: int64 }
            class_confirmed: *flag
            cover_tests: { type: array, items: { $ref: "#/components/schemas/CoverTest" }, description: Those that an automatic decision passed. }
            offers: *offerRefs
            result: { $ref: "#/components/schemas/Result" }
            judgement:
              type: object
              nullable: true
              description: Who approved or rejected an override, and in what words.
              required: [approved, by, at, reason]
              properties: { approved: *flag, by: *text, at: *time, reason: *text }
    DecisionPage: { type: object, required: [items, next_cursor], properties: { items: { type: array, items: { $ref: "#/components/schemas/Decision" } }, next_cursor: *next } }
    Policy:
      type: object
      required: [policy_number, issued_on]
      properties:
        policy_number: { type: string, maxLength: 50 }
        issued_on: *date
        references:
          type: array
          description: Each reinsurer's own for its cession. Those not given stay as they are.
          items: { type: object, required: [reinsurer, reference], properties: { reinsurer: *text, reference: *text, automatic: { type: boolean, description: "Picks its share in a pool, where it also has a cession on its offer." } } }
        revision: *revision

    Change: { type: object, required: [field], properties: { field: *text, before: *text, after: *text } }
    Entry:
      type: object
      required: [seq, at, kind, who, case, summary, changes, private, erased, hash, previous, body]
      properties:
        seq: { type: integer, format: int64 }
        at: *time
        kind: *text
        who: *text
        case: *textOrNull
        summary: *text
        changes: &changes { type: array, items: { $ref: "#/components/schemas/Change" } }
        private: { <<: *changes, description: Names and typed text. They lie outside the chain. }
        erased: *flag
        hash: { type: string, description: "SHA-256 of seq as 8 big-endian bytes, the 32 bytes of previous, and body in UTF-8." }
        previous: *text
        body: *text
    EntryPage: { type: object, required: [items, next_cursor], properties: { items: { type: array, items: { $ref: "#/components/schemas/Entry" } }, next_cursor: *next } }
    Checkpoint:
      type: object
      required: [format, seq, hash, at, key, signature]
      properties: { format: *whole, seq: { type: integer, format: int64 }, hash: *text, at: *time, key: *text, signature: *text }
    CheckpointPage: { type: object, required: [items, next_cursor], properties: { items: { type: array, items: { $ref: "#/components/schemas/Checkpoint" } }, next_cursor: *next } }

    Month:
      type: object
      required: [month, closed_at, closed_by, hash]
      properties: { month: { type: string, example: 2026-11 }, closed_at: *timeOrNull, closed_by: *textOrNull, hash: *textOrNull }
    MonthPage: { type: object, required: [items, next_cursor], properties: { items: { type: array, items: { $ref: "#/components/schemas/Month" } }, next_cursor: *next } }
    Report:
      type: object
      required: [period, final, tables]
      properties:
        period: *text
        final: { type: boolean, description: The period is over and none of its months awaits closing. }
        tables:
          type: array
          items:
            type: object
            required: [name, title, note, columns, rows, total]
            properties:
              name: *text
              title: *text
              note: *text
              columns: *texts
              rows: { type: array, items: &row { type: array, items: { $ref: "#/components/schemas/Cell" } } }
              total: { <<: *row, description: Empty when the table has none. }
    InForceAmounts:
      type: object
      description: Cessions in force, or a signed change in them. Amounts are in whole dollars.
      required: [count, at_risk, ceded]
      properties: &inForceAmounts { count: *whole, at_risk: *dollars, ceded: *dollars }
    BilledCession:
      type: object
      required: [policy_id, policy_number, reference, lives, product_name, policy_date, year, reinsurer, automatic, form, rating, face, ceded, at_risk]
      properties: &billedCession
        policy_id: &int64 { type: integer, format: int64 }
        policy_number: { type: string, description: Empty after an erasure. }
        former_policy_number: { type: string, description: Given when the number has just changed. }
        reference: { type: string, description: The reinsurer's own. }
        case: *text
        lives:
          type: array
          items: { type: object, required: [name, birth, sex, issue_age], properties: { name: *text, birth: *dateOrNull, sex: *sex, issue_age: *whole } }
        product_name: *text
        policy_date: *date
        year: { type: integer, description: "The policy year, from 1." }
        reinsurer: *text
        automatic: *flag
        form: { type: string, enum: [yrt, coinsurance] }
        rating: *rating
        face: *dollars
        ceded: *dollars
        at_risk: *dollars
        at_risk_from: { type: string, enum: [face, cash_value, projected_account, reported_account] }
        account_on: *date
    StatementLine:
      type: object
      description: What is owed to the reinsurer is positive. The rating is the reinsurer's own.
      required: [kind, "on", month, reversal, policy_id, policy_number, reference, lives, product_name, policy_date, year, reinsurer, automatic, form, rating,
        face, ceded, at_risk, standard_cents, table_extra_cents, flat_extra_cents, allowance_cents, premium_tax_cents, fee_cents,
        benefit_cents, interest_cents, expenses_cents, net_cents, movement]
      properties:
        <<: *billedCession
        kind: &lineKind { type: string, description: "One of taken_over, new, renewal, reinstatement, rerating, reduction, conversion, correction, first_death, lapse, surrender, expiry, death and claim_costs." }
        "on": *date
        month: { type: string, description: The month in which it was booked. }
        reversal: { type: boolean, description: It takes back in full an earlier line of the same kind. }
        cause: { type: string, description: The kind of event that led to a reversal. }
        standard_cents: *int64
        table_extra_cents: *int64
        flat_extra_cents: *int64
        allowance_cents: *int64
        premium_tax_cents: *int64
        fee_cents: *int64
        benefit_cents: *int64
        interest_cents: *int64
        expenses_cents: *int64
        net_cents: { type: integer, format: int64, nullable: true, description: "The sum of the parts, or null where nothing of the line could be priced." }
        problem: { type: string, description: "Why the line, or the one that it reverses, could not be priced. Its parts that are 0 are then not known." }
        unearned_days: *whole
        year_days: *whole
        movement: &inForce { $ref: "#/components/schemas/InForceAmounts" }
    Subtotal:
      type: object
      required: [premium_cents, claim_cents, net_cents]
      properties: { premium_cents: *int64, claim_cents: *int64, net_cents: *int64 }
    StatementSummary:
      type: object
      required: [period, final, reinsurer, net_due_cents, due_on, line_count, unpriced_lines, subtotals, exhibit]
      properties: &statementSummary
        period: *text
        final: *flag
        reinsurer: { type: object, required: [key, name], properties: { key: *text, name: *text } }
        net_due_cents: *int64
        due_on: { <<: *dateOrNull, description: "Null for a quarter, a year, or a month with no lines." }
        line_count: *whole
        unpriced_lines: { type: integer, description: "If it is not 0, the net due is incomplete." }
        subtotals:
          type: object
          required: [first_year, renewal, automatic, facultative]
          properties: { first_year: &subtotal { $ref: "#/components/schemas/Subtotal" }, renewal: *subtotal, automatic: *subtotal, facultative: *subtotal }
        exhibit:
          type: object
          required: [opening, movements, closing]
          properties:
            opening: *inForce
            movements:
              type: array
              description: One for each kind of line that moves the exhibit, net of its reversals.
              items: { type: object, required: [kind, count, at_risk, ceded], properties: { <<: *inForceAmounts, kind: *lineKind } }
            closing: *inForce
    Statement:
      type: object
      required: [period, final, reinsurer, net_due_cents, due_on, line_count, unpriced_lines, subtotals, exhibit, lines]
      properties:
        <<: *statementSummary
        lines: { type: array, items: { $ref: "#/components/schemas/StatementLine" } }
    CessionList:
      type: object
      required: ["on", final, total, cessions]
      properties:
        "on": *date
        final: *flag
        total: *inForce
        cessions: { type: array, items: { $ref: "#/components/schemas/BilledCession" } }
    Bordereau:
      type: object
      required: [period, final, reinsurer, lines, total]
      properties:
        period: *text
        final: *flag
        reinsurer: { type: object, required: [key, name], properties: { key: *text, name: *text } }
        total:
          type: object
          required: [face, kept, ceded, at_risk_cents, premium_cents, allowance_cents, net_due_cents]
          properties: &billed
            face: *dollars
            kept: *dollars
            ceded: *dollars
            at_risk_cents: &cents { type: integer, format: int64 }
            premium_cents: *cents
            allowance_cents: *cents
            net_due_cents: *cents
        lines:
          type: array
          items:
            type: object
            required: [case, kind, name, birth, sex, issue_age, policy_number, reference, product_name, class, applied_on, accepted_on, policy_date, issued_on,
              issued_as, offered_percent, first_year_flat_extra, face, kept, ceded, at_risk_cents, premium_cents, allowance_cents, net_due_cents]
            properties:
              <<: *billed
              case: *text
              kind: { type: string, enum: [new, not_taken, reversed_to_correct, corrected], description: The middle two have negative amounts. }
              name: *text
              birth: *dateOrNull
              sex: *sex
              issue_age: *whole
              policy_number: *text
              reference: *text
              product_name: *text
              class: *text
              applied_on: *date
              accepted_on: *date
              policy_date: *date
              issued_on: *date
              issued_as: { type: string, description: The issue rating in words. }
              offered_percent: *figure
              first_year_flat_extra: { <<: *figure, description: The reinsurer's own per 1000. }
              plan: { type: string, description: As the library lists it. A line that v1.0.0 booked has nothing from here on. }
              issue_class: { type: string, description: "In words, for each life." }
              form: { type: string, enum: [yrt, coinsurance] }
              automatic: { type: boolean, description: "True on a share in a pool, and otherwise left out." }
              exclusions: { type: string, description: "Those of the offer, with semicolons between. Left out when it has none." }
              allowances:
                type: object
                description: Only for coinsurance, as shares of the premium ceded.
                required: [first_year, second_year]
                properties: { first_year: *figure, second_year: *figure }
              uninsurable: &uninsurable { type: boolean, description: Its offered_percent is then 0. }
              second_life:
                type: object
                required: [name, birth, sex, issue_age, class, offered_percent, first_year_flat_extra]
                properties:
                  name: *text
                  birth: *dateOrNull
                  sex: *sex
                  issue_age: *whole
                  class: *text
                  offered_percent: *figure
                  first_year_flat_extra: *figure
                  uninsurable: *uninsurable
    Cell:
      description: Money is in dollars, a share is a fraction of 1, a date is ISO text, and a blank is null.
      nullable: true
      oneOf: [*text, *figure]
