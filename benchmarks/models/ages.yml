# Made up for the benchmark: twelve age groups that mix by their activity, and more within a group.
# Some claims are wrong on purpose.
format: 1
title: TB in twelve age groups (60 compartments)
time_unit: years
definitions:
  N1: S1 + E1 + L1 + I1 + R1
  N2: S2 + E2 + L2 + I2 + R2
  N3: S3 + E3 + L3 + I3 + R3
  N4: S4 + E4 + L4 + I4 + R4
  N5: S5 + E5 + L5 + I5 + R5
  N6: S6 + E6 + L6 + I6 + R6
  N7: S7 + E7 + L7 + I7 + R7
  N8: S8 + E8 + L8 + I8 + R8
  N9: S9 + E9 + L9 + I9 + R9
  N10: S10 + E10 + L10 + I10 + R10
  N11: S11 + E11 + L11 + I11 + R11
  N12: S12 + E12 + L12 + I12 + R12
  N: N1 + N2 + N3 + N4 + N5 + N6 + N7 + N8 + N9 + N10 + N11 + N12
  W: c1*I1 + c2*I2 + c3*I3 + c4*I4 + c5*I5 + c6*I6 + c7*I7 + c8*I8 + c9*I9 + c10*I10 + c11*I11 + c12*I12
  lambda1: beta*c1*((1 - e)*W/N + e*I1/N1)
  lambda2: beta*c2*((1 - e)*W/N + e*I2/N2)
  lambda3: beta*c3*((1 - e)*W/N + e*I3/N3)
  lambda4: beta*c4*((1 - e)*W/N + e*I4/N4)
  lambda5: beta*c5*((1 - e)*W/N + e*I5/N5)
  lambda6: beta*c6*((1 - e)*W/N + e*I6/N6)
  lambda7: beta*c7*((1 - e)*W/N + e*I7/N7)
  lambda8: beta*c8*((1 - e)*W/N + e*I8/N8)
  lambda9: beta*c9*((1 - e)*W/N + e*I9/N9)
  lambda10: beta*c10*((1 - e)*W/N + e*I10/N10)
  lambda11: beta*c11*((1 - e)*W/N + e*I11/N11)
  lambda12: beta*c12*((1 - e)*W/N + e*I12/N12)
equations:
  S1: Lambda - lambda1*S1 - (mu1 + a)*S1
  E1: lambda1*(S1 + rho*R1) - (epsilon + kappa + mu1 + a)*E1
  L1: kappa*E1 - (nu + mu1 + a)*L1
  I1: epsilon*E1 + nu*L1 - (tau + d + mu1 + a)*I1
  R1: tau*I1 - rho*lambda1*R1 - (mu1 + a)*R1
  S2: a*S1 - lambda2*S2 - (mu2 + a)*S2
  E2: a*E1 + lambda2*(S2 + rho*R2) - (epsilon + kappa + mu2 + a)*E2
  L2: a*L1 + kappa*E2 - (nu + mu2 + a)*L2
  I2: a*I1 + epsilon*E2 + nu*L2 - (tau + d + mu2 + a)*I2
  R2: a*R1 + tau*I2 - rho*lambda2*R2 - (mu2 + a)*R2
  S3: a*S2 - lambda3*S3 - (mu3 + a)*S3
  E3: a*E2 + lambda3*(S3 + rho*R3) - (epsilon + kappa + mu3 + a)*E3
  L3: a*L2 + kappa*E3 - (nu + mu3 + a)*L3
  I3: a*I2 + epsilon*E3 + nu*L3 - (tau + d + mu3 + a)*I3
  R3: a*R2 + tau*I3 - rho*lambda3*R3 - (mu3 + a)*R3
  S4: a*S3 - lambda4*S4 - (mu4 + a)*S4
  E4: a*E3 + lambda4*(S4 + rho*R4) - (epsilon + kappa + mu4 + a)*E4
  L4: a*L3 + kappa*E4 - (nu + mu4 + a)*L4
  I4: a*I3 + epsilon*E4 + nu*L4 - (tau + d + mu4 + a)*I4
  R4: a*R3 + tau*I4 - rho*lambda4*R4 - (mu4 + a)*R4
  S5: a*S4 - lambda5*S5 - (mu5 + a)*S5
  E5: a*E4 + lambda5*(S5 + rho*R5) - (epsilon + kappa + mu5 + a)*E5
  L5: a*L4 + kappa*E5 - (nu + mu5 + a)*L5
  I5: a*I4 + epsilon*E5 + nu*L5 - (tau + d + mu5 + a)*I5
  R5: a*R4 + tau*I5 - rho*lambda5*R5 - (mu5 + a)*R5
  S6: a*S5 - lambda6*S6 - (mu6 + a)*S6
  E6: a*E5 + lambda6*(S6 + rho*R6) - (epsilon + kappa + mu6 + a)*E6
  L6: a*L5 + kappa*E6 - (nu + mu6 + a)*L6
  I6: a*I5 + epsilon*E6 + nu*L6 - (tau + d + mu6 + a)*I6
  R6: a*R5 + tau*I6 - rho*lambda6*R6 - (mu6 + a)*R6
  S7: a*S6 - lambda7*S7 - (mu7 + a)*S7
  E7: a*E6 + lambda7*(S7 + rho*R7) - (epsilon + kappa + mu7 + a)*E7
  L7: a*L6 + kappa*E7 - (nu + mu7 + a)*L7
  I7: a*I6 + epsilon*E7 + nu*L7 - (tau + d + mu7 + a)*I7
  R7: a*R6 + tau*I7 - rho*lambda7*R7 - (mu7 + a)*R7
  S8: a*S7 - lambda8*S8 - (mu8 + a)*S8
  E8: a*E7 + lambda8*(S8 + rho*R8) - (epsilon + kappa + mu8 + a)*E8
  L8: a*L7 + kappa*E8 - (nu + mu8 + a)*L8
  I8: a*I7 + epsilon*E8 + nu*L8 - (tau + d + mu8 + a)*I8
  R8: a*R7 + tau*I8 - rho*lambda8*R8 - (mu8 + a)*R8
  S9: a*S8 - lambda9*S9 - (mu9 + a)*S9
  E9: a*E8 + lambda9*(S9 + rho*R9) - (epsilon + kappa + mu9 + a)*E9
  L9: a*L8 + kappa*E9 - (nu + mu9 + a)*L9
  I9: a*I8 + epsilon*E9 + nu*L9 - (tau + d + mu9 + a)*I9
  R9: a*R8 + tau*I9 - rho*lambda9*R9 - (mu9 + a)*R9
  S10: a*S9 - lambda10*S10 - (mu10 + a)*S10
  E10: a*E9 + lambda10*(S10 + rho*R10) - (epsilon + kappa + mu10 + a)*E10
  L10: a*L9 + kappa*E10 - (nu + mu10 + a)*L10
  I10: a*I9 + epsilon*E10 + nu*L10 - (tau + d + mu10 + a)*I10
  R10: a*R9 + tau*I10 - rho*lambda10*R10 - (mu10 + a)*R10
  S11: a*S10 - lambda11*S11 - (mu11 + a)*S11
  E11: a*E10 + lambda11*(S11 + rho*R11) - (epsilon + kappa + mu11 + a)*E11
  L11: a*L10 + kappa*E11 - (nu + mu11 + a)*L11
  I11: a*I10 + epsilon*E11 + nu*L11 - (tau + d + mu11 + a)*I11
  R11: a*R10 + tau*I11 - rho*lambda11*R11 - (mu11 + a)*R11
  S12: a*S11 - lambda12*S12 - (mu12)*S12
  E12: a*E11 + lambda12*(S12 + rho*R12) - (epsilon + kappa + mu12)*E12
  L12: a*L11 + kappa*E12 - (nu + mu12)*L12
  I12: a*I11 + epsilon*E12 + nu*L12 - (tau + d + mu12)*I12
  R12: a*R11 + tau*I12 - rho*lambda12*R12 - (mu12)*R12
infected:
  [E1, L1, I1, E2, L2, I2, E3, L3, I3, E4, L4, I4, E5, L5, I5, E6, L6, I6,
   E7, L7, I7, E8, L8, I8, E9, L9, I9, E10, L10, I10, E11, L11, I11, E12, L12, I12]
parameters:
  Lambda: 16000
  a: 0.2
  beta: 11.5
  e: 0.3
  rho: 0.5
  epsilon: 0.11
  kappa: 0.87
  nu: 0.0015
  tau: 0.9
  d: 0.15
  c1: 0.45
  c2: 0.7
  c3: 0.95
  c4: 1.25
  c5: 1.35
  c6: 1.3
  c7: 1.2
  c8: 1.15
  c9: 1.05
  c10: 0.96
  c11: 0.85
  c12: 0.6
  mu1: 0.008
  mu2: 0.0011
  mu3: 0.0009
  mu4: 0.0015
  mu5: 0.0021
  mu6: 0.0026
  mu7: 0.0032
  mu8: 0.0041
  mu9: 0.0055
  mu10: 0.0078
  mu11: 0.0115
  mu12: 0.055
initial:
  {S1: 60500, E1: 500, L1: 1500, I1: 60, R1: 150,
   S2: 59000, E2: 500, L2: 3000, I2: 60, R2: 300,
   S3: 57500, E3: 500, L3: 4500, I3: 60, R3: 450,
   S4: 56000, E4: 500, L4: 6000, I4: 60, R4: 600,
   S5: 54500, E5: 500, L5: 7500, I5: 60, R5: 750,
   S6: 53000, E6: 500, L6: 9000, I6: 60, R6: 900,
   S7: 51500, E7: 500, L7: 10500, I7: 60, R7: 1050,
   S8: 50000, E8: 500, L8: 12000, I8: 60, R8: 1200,
   S9: 48500, E9: 500, L9: 13500, I9: 60, R9: 1350,
   S10: 47000, E10: 500, L10: 15000, I10: 60, R10: 1500,
   S11: 45500, E11: 500, L11: 16500, I11: 60, R11: 1650,
   S12: 44000, E12: 500, L12: 18000, I12: 60, R12: 1800}
claims:
  - {id: r0, quantity: R0, printed: 1.598, verdict: reproduced}
  - {id: r0-more-treatment, quantity: R0, with: {tau: 1.5}, printed: 1.204, verdict: misprint}
  - {id: disease-free, quantity: disease_free.S2, printed: Lambda*a/((a + mu1)*(a + mu2)), verdict: reproduced}
  - {id: endemic, quantity: endemic.I5, printed: 185.7, verdict: reproduced}
  - {id: endemic-old, quantity: endemic.I12, printed: 412.6, verdict: misprint}
  - {id: endemic-stable, quantity: stable.endemic, printed: stable, verdict: reproduced}
  - {id: index-tau, quantity: sensitivity.tau, printed: -0.8403, verdict: reproduced}
  - {id: index-kappa, quantity: sensitivity.kappa, printed: -0.469, verdict: misprint}
  - {id: threshold, quantity: threshold.beta, printed: 7.197, verdict: reproduced}
  - {id: positive, quantity: positive, printed: true, when: always, verdict: reproduced}
