/* The local conditions for Euler hosts, each as the rates at one node. */
#ifndef WABC_BOUNDARY_FLOW_LAWS_H
#define WABC_BOUNDARY_FLOW_LAWS_H

#include "gas/targets.h"

typedef struct {
    wabc_gas gas; /* the average of the mean flow on the side */
    double centre[3];
    bool convects;
    double relaxation, transverse; /* per unit time; NAN for the default */
    wabc_targets targets;
    wabc_hold hold;
    double target[WABC_MAX_FIELDS], shift[WABC_MAX_FIELDS]; /* that, less the flow outside */
} wabc_side_rule;

typedef struct {
    wabc_gas gas;
    double spacing[3];
    bool spreads[3]; /* sound can leave along this axis, and so weakens with the distance */
    bool is_axisymmetric;
    bool has_company; /* of a different open boundary */
    wabc_side_rule sides[WABC_MAX_SIDES];
} wabc_flow_rules;

/* The gas at one node, with slopes by axis and field. */
typedef struct {
    double u[WABC_MAX_FIELDS], slope[3][WABC_MAX_FIELDS], point[3];
    double density, velocity[3], speed;
    double source[WABC_MAX_FIELDS]; /* the terms of the mean flow's gradients */
    double spread;                  /* the radial velocity over the radius, round an axis */
    int normals[3];                 /* by axis, the side whose condition holds here; -1 for none */
} wabc_gas_node;

/* Each adds to the rates. Where no side's condition holds, these are the Euler equations'. */
typedef void (*wabc_node_law)(const wabc_flow_rules *rules, const wabc_gas_node *node,
                              double rate[]);

void wabc_tam_webb_law(const wabc_flow_rules *rules, const wabc_gas_node *node, double rate[]);
void wabc_giles_law(const wabc_flow_rules *rules, const wabc_gas_node *node, double rate[]);
void wabc_characteristic_law(const wabc_flow_rules *rules, const wabc_gas_node *node,
                             double rate[]);

#endif
