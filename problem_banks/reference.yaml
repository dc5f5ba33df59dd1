format: 1
title: Steady-state error, eight worked examples

families:
  reference-1:
    title: Three test inputs
    topic: error-constants
    difficulty: easy
    loop:
      plant: 120(s+2)/((s+3)(s+4))
    parts:
      - ask: Kp
      - ask: Kv
      - ask: Ka
      - {ask: error, input: 10}
      - {ask: error, input: 15t}
      - {ask: error, input: 20t^2}

  reference-2:
    title: A loop of high order
    topic: error-constants
    difficulty: medium
    loop:
      plant: 500(s+2)(s+4)(s+5)(s+6)(s+7)/(s^2(s+8)(s+10)(s+12))
    parts:
      - ask: Kp
      - ask: Kv
      - ask: Ka
      - {ask: error, input: 10}
      - {ask: error, input: 15t}
      - {ask: error, input: 50t^2}

  reference-3:
    title: Error in velocity
    topic: inputs
    difficulty: hard
    loop:
      plant: 100(s+1)(s+2)/(s^2(s+3)(s+10))
    parts:
      - {ask: velocity_error, input: t^3}

  reference-4:
    title: Transient and steady state together
    topic: second-order
    difficulty: medium
    loop:
      plant: 5000/(s(s+75))
    parts:
      - ask: damping_ratio
      - ask: overshoot
      - ask: settling_time
      - ask: Kv
      - {ask: error, input: 5}
      - {ask: error, input: 50t}
      - {ask: error, input: 10t^2}

  reference-5:
    title: Three parameters from three specifications
    topic: design
    difficulty: hard
    loop:
      plant: K(s+alpha)/(s+beta)^2
    unknowns: [K, alpha, beta]
    specifications:
      - {error: 0.1, input: 1}
      - damping_ratio: 0.5
      - natural_frequency: sqrt(10)
    parts:
      - {ask: parameter, name: K}
      - {ask: parameter, name: alpha}
      - {ask: parameter, name: beta}

  reference-6:
    title: A disturbance before an integrator
    topic: disturbances
    difficulty: easy
    loop:
      controller: 1000
      plant: 1/(s(s+25))
    parts:
      - {ask: error, disturbance: 1}

  reference-7:
    title: A disturbance before a lead network
    topic: disturbances
    difficulty: easy
    loop:
      controller: 1000
      plant: (s+2)/(s+4)
    parts:
      - {ask: error, disturbance: 1}

  reference-8:
    title: Non-unity feedback
    topic: non-unity
    difficulty: hard
    loop:
      plant: 100/(s(s+10))
      feedback: 1/(s+5)
    parts:
      - ask: type
      - ask: Kp
      - {ask: error, input: 1}
